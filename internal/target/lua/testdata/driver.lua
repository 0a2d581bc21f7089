-- Lets one run of tshark try many dissectors, each packet with its own preferences.
-- A packet of link type USER0 starts with a line: "PROTOCOL PREFERENCE:VALUE ...".
local driver = Proto.new("driver", "Test driver")

function driver.dissector(tvb, pinfo, tree)
  local line = tvb:raw():match("^[^\n]*\n")
  local name, changed = line:match("%S+"), {}
  for key, value in line:gmatch("(%S+):(%S+)") do
    local preference = name .. "." .. key
    local old = get_preference(preference)
    if type(old) == "boolean" then value = value == "true" elseif type(old) == "number" then value = tonumber(value) end
    assert(set_preference(preference, value) ~= nil, "no preference " .. preference)
    changed[#changed + 1] = preference
  end
  Dissector.get(name):call(tvb:range(#line, tvb:len() - #line):tvb(), pinfo, tree)
  for _, preference in ipairs(changed) do reset_preference(preference) end
end

DissectorTable.get("wtap_encap"):add(wtap.USER0, driver)
