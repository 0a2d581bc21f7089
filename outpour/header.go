package outpour

// HeaderOf returns the header of any uplink. ok is false for an [SOS] and for the
// short form of [Retry], which have none.
func HeaderOf(msg Uplink) (header Header, ok bool) {
	switch m := msg.(type) {
	case *FinalAssembly:
		return m.Header, true
	case *DailyLog:
		return m.Header, true
	case *OTAReply:
		return m.Header, true
	case *CheckIn:
		return m.Header, true
	case *Retry:
		return m.Header.Get()
	case *SOS:
	}
	return Header{}, false
}

// MessageNumberOf returns the number of any command, which its reply echoes.
func MessageNumberOf(command Downlink) uint16 {
	_, number := commandHeader(command)
	return number
}

// OpcodeOf returns the opcode of any command, which its reply echoes.
func OpcodeOf(command Downlink) Opcode {
	opcode, _ := commandHeader(command)
	return opcode
}

func commandHeader(command Downlink) (Opcode, uint16) {
	switch c := command.(type) {
	case *ClockUpdate:
		return OpcodeClockUpdate, c.MessageNumber
	case *StorageAlignment:
		return OpcodeStorageAlignment, c.MessageNumber
	case *ResetData:
		return OpcodeResetData, c.MessageNumber
	case *ResetRedFlag:
		return OpcodeResetRedFlag, c.MessageNumber
	case *Activate:
		return OpcodeActivate, c.MessageNumber
	case *Deactivate:
		return OpcodeDeactivate, c.MessageNumber
	case *UpdateConstants:
		return OpcodeUpdateConstants, c.MessageNumber
	case *ResetDevice:
		return OpcodeResetDevice, c.MessageNumber
	case *FirmwareUpgrade:
		return OpcodeFirmwareUpgrade, c.MessageNumber
	}
	return 0, 0 // the command is nil
}
