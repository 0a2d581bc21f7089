"""Drives a meter with termineter's C12.18 client, and prints what it sees."""

import struct
import sys

from c1218.connection import Connection
from c1218.errors import C1218ReadTableError
from c1219.access.general import C1219GeneralAccess
from c1219.data import format_ltime


def connect():
    connection = Connection(sys.argv[1], {"pktsize": 512, "nbrpkts": 3}, enable_cache=False)
    connection.serial_h.timeout = 60
    assert connection.start()
    assert connection.login("reader", 2, "any password")
    return connection


meter = connect()
general = C1219GeneralAccess(meter)
print("identity", general.manufacturer, general.ed_model, general.mfg_serial_no, general.nameplate_type)
print("procedures", general.std_proc_used, general.mfg_proc_used)
print("three packets", meter.get_table_data(2048 + 3, 1200, 100).hex())
try:
    meter.get_table_data(99)
except C1218ReadTableError as error:
    print("no table", error.code)
meter.set_table_data(2048 + 1, b"x", offset=0)
meter.set_table_data(2048 + 1, b"yz", offset=2)

# A second session on the same connection.
assert meter.stop() and meter.start() and meter.login()
print("set clock", *meter.run_procedure(10, False, struct.pack("8B", 3, 31, 7, 4, 12, 0, 0, 5)))
meter.close()

meter = connect()
print("written", meter.get_table_data(2048 + 1))
print("clock", format_ltime("<", 2, meter.get_table_data(52)).split(":")[0])
print("counter", *meter.run_procedure(1, True, b""))
assert meter.logoff()
meter.close()
