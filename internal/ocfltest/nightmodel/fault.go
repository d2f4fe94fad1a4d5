package nightmodel

// A Fault is something that can be wrong with an object.
type Fault string

// The faults.
const (
	altered        Fault = "altered file"
	missing        Fault = "missing file"
	stray          Fault = "stray file"
	extraDirectory Fault = "extra directory"
	emptied        Fault = "no inventory and no versions"
	unreadable     Fault = "read error"
	forged         Fault = "forged version"
	rolledBack     Fault = "lost head version"
	lost           Fault = "lost object"
	// These two are properties of an object, which are never repaired.
	weakAlgorithm        Fault = "sha256"
	noVersionInventories Fault = "no version inventories"
)

var codes = map[Fault]string{
	altered: "E092", missing: "E092", stray: "E001", extraDirectory: "W002", emptied: "E063", unreadable: "RUN001",
	forged: "HIS001", rolledBack: "HIS002", lost: "HIS003", weakAlgorithm: "W004", noVersionInventories: "W010",
}

// faults maps each fault to a number that tells this occurrence from a later one of the same kind.
type faults map[Fault]int

func (f faults) has(fault Fault) bool { return f[fault] != 0 }

func (f Fault) needsContent() bool { return f == altered || f == unreadable }

func (f Fault) isHistory() bool { return f == forged || f == rolledBack }

func (f Fault) isWarning() bool { return codes[f][0] == 'W' }
