package packets_test

import (
	"testing"

	_ "github.com/meterwire/meterwire/internal/command"
	"github.com/meterwire/meterwire/internal/command/commandtest"
)

func TestMain(m *testing.M) { commandtest.Main(m) }

func TestScripts(t *testing.T) { commandtest.Scripts(t, exampleDir) }
