package export

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/audit"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// PREMIS writes a PREMIS 3 document. Its schema wants all objects before all events, so the trail is walked twice.
//
// The store is an intellectual entity. Each object of each copy is a representation, and each version of ocfl-lint
// is an agent.
func PREMIS(w io.Writer, trail *audit.Trail) error {
	_, err := io.WriteString(w, xml.Header)
	p := &premisWriter{out: xml.NewEncoder(w), err: err}
	p.out.Indent("", "  ")
	p.open("premis", "xmlns", "http://www.loc.gov/premis/v3",
		"xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance", "version", "3.0")
	p.open("object", "xsi:type", "intellectualEntity")
	p.identifier("objectIdentifier", "local", localName(audit.Subject{}))
	p.text("originalName", trail.Address())
	p.close("object")
	for _, write := range []func(audit.Subject, []audit.Entry){p.object, p.events} {
		if err := trail.Walk(func(s audit.Subject, entries []audit.Entry) error {
			write(s, entries)
			return p.err
		}); err != nil {
			return err
		}
	}
	for _, tool := range trail.Tools() {
		p.agent(tool)
	}
	p.close("premis")
	p.token(xml.CharData("\n"))
	return cmp.Or(p.err, p.out.Close())
}

// premisWriter writes nothing more after its first error.
type premisWriter struct {
	out *xml.Encoder
	err error
}

// idType is the type of identifier that an object's id has.
const idType = "OCFL object id"

// localName tells apart the copies of an object, which all have one id.
func localName(s audit.Subject) string {
	if s.Number == 0 {
		return "store"
	}
	return fmt.Sprint("object-", s.Number)
}

func (p *premisWriter) object(s audit.Subject, _ []audit.Entry) {
	if s.Number == 0 {
		return
	}
	p.open("object", "xsi:type", "representation")
	if s.ID != "" {
		p.identifier("objectIdentifier", idType, s.ID)
	}
	p.identifier("objectIdentifier", "local", localName(s))
	p.open("storage")
	p.identifier("contentLocation", "path", target.Show(s.Copy, s.Path))
	p.close("storage")
	p.close("object")
}

// eventTypes has the terms of the Library of Congress for kinds of event that have another name in the ledger.
var eventTypes = map[string]string{audit.EventRepaired: "recovery", audit.EventRepairFailed: "recovery"}

func (p *premisWriter) events(s audit.Subject, entries []audit.Entry) {
	inRun := 0
	for i, e := range entries {
		if inRun++; i > 0 && e.Run != entries[i-1].Run {
			inRun = 1
		}
		p.open("event")
		p.identifier("eventIdentifier", "local", fmt.Sprintf("%s-run-%d-%d", localName(s), e.Run, inRun))
		p.text("eventType", cmp.Or(eventTypes[e.Event], e.Event))
		p.text("eventDateTime", e.Time.Format(time.RFC3339))
		p.open("eventOutcomeInformation")
		p.text("eventOutcome", e.Outcome)
		if e.Detail != "" {
			p.open("eventOutcomeDetail")
			p.text("eventOutcomeDetailNote", e.Detail)
			p.close("eventOutcomeDetail")
		}
		p.close("eventOutcomeInformation")
		p.identifier("linkingAgentIdentifier", "local", agentName(e.Tool))
		if s.ID != "" {
			p.identifier("linkingObjectIdentifier", idType, s.ID)
		}
		p.identifier("linkingObjectIdentifier", "local", localName(s))
		p.close("event")
	}
}

func agentName(tool string) string { return "ocfl-lint " + tool }

func (p *premisWriter) agent(tool string) {
	p.open("agent")
	p.identifier("agentIdentifier", "local", agentName(tool))
	p.text("agentName", "ocfl-lint")
	p.text("agentType", "software")
	p.text("agentVersion", tool)
	p.close("agent")
}

// identifier writes an element that holds a type and a value.
func (p *premisWriter) identifier(name, kind, value string) {
	p.open(name)
	p.text(name+"Type", kind)
	p.text(name+"Value", value)
	p.close(name)
}

// text escapes control characters, which XML cannot hold.
func (p *premisWriter) text(name, text string) {
	p.open(name)
	p.token(xml.CharData(escape.Text(text)))
	p.close(name)
}

// open takes the names and values of attributes in turn.
func (p *premisWriter) open(name string, attributes ...string) {
	start := xml.StartElement{Name: xml.Name{Local: name}}
	for i := 0; i < len(attributes); i += 2 {
		start.Attr = append(start.Attr, xml.Attr{Name: xml.Name{Local: attributes[i]}, Value: attributes[i+1]})
	}
	p.token(start)
}

func (p *premisWriter) close(name string) { p.token(xml.EndElement{Name: xml.Name{Local: name}}) }

func (p *premisWriter) token(token xml.Token) {
	if p.err == nil {
		p.err = p.out.EncodeToken(token)
	}
}
