package interop

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/parser"

	"github.com/meterwire/meterwire/internal/target/js"
)

// es5Nodes are the kinds of syntax that scripts use. ES5.1 has them all.
var es5Nodes = strings.Fields(`Program FunctionDeclaration FunctionLiteral ParameterList Binding VariableDeclaration
	VariableStatement BlockStatement ExpressionStatement IfStatement ForStatement WhileStatement ReturnStatement
	ForLoopInitializerVarDeclList SwitchStatement CaseStatement ThrowStatement TryStatement CatchStatement
	Identifier ThisExpression NullLiteral BooleanLiteral NumberLiteral StringLiteral RegExpLiteral ArrayLiteral
	ObjectLiteral PropertyKeyed AssignExpression BinaryExpression UnaryExpression ConditionalExpression
	BranchStatement SequenceExpression CallExpression NewExpression DotExpression BracketExpression`)

// walk visits each struct of goja's syntax tree, which has no walker of its own.
func walk(v reflect.Value, visit func(node any)) {
	switch v.Kind() { //nolint:exhaustive // The other kinds hold no nodes.
	case reflect.Pointer, reflect.Interface:
		walk(v.Elem(), visit)
	case reflect.Slice:
		for i := range v.Len() {
			walk(v.Index(i), visit)
		}
	case reflect.Struct:
		if v.Type().PkgPath() != reflect.TypeFor[ast.Program]().PkgPath() {
			return
		}
		visit(v.Interface())
		for i := range v.NumField() {
			// The name after a dot is no variable, and declarations are listed a second time.
			if name := v.Type().Field(i).Name; name != "Identifier" && name != "DeclarationList" {
				walk(v.Field(i), visit)
			}
		}
	}
}

// portabilityFaults lists the ways in which a script breaks the servers' rules, or carries what it does not use.
func portabilityFaults(script []byte) []string {
	program, err := goja.Parse("codec.js", string(script), parser.WithDisableSourceMaps)
	if err == nil {
		_, err = goja.CompileAST(program, true)
	}
	if err != nil {
		return []string{err.Error()}
	}
	var faults []string
	if len(script) > js.MaxSize {
		faults = append(faults, "too long")
	}
	uses := map[string]int{}
	walk(reflect.ValueOf(program), func(node any) {
		if kind := reflect.TypeOf(node).Name(); !slices.Contains(es5Nodes, kind) {
			faults = append(faults, "has a "+kind)
		}
		if name, ok := node.(ast.Identifier); ok {
			uses[name.Name.String()]++
		}
	})
	for _, name := range []string{"main", "Buffer", "BigInt"} {
		if uses[name] > 0 {
			faults = append(faults, "names "+name)
		}
	}
	declared := map[string]bool{}
	for _, statement := range program.Body {
		declaration, ok := statement.(*ast.FunctionDeclaration)
		if !ok {
			continue
		}
		switch name := declaration.Function.Name.Name.String(); {
		case declared[name]:
			faults = append(faults, "declares "+name+" twice")
		case uses[name] < 2 && !slices.Contains([]string{"decodeUplink", "decodeDownlink", "encodeDownlink", "normalizeUplink"}, name):
			faults = append(faults, "does not use "+name)
		default:
			declared[name] = true
		}
	}
	return faults
}

func checkPortable(t *testing.T, name string, script []byte) {
	t.Helper()
	if faults := portabilityFaults(script); faults != nil {
		t.Errorf("%s: %s", name, strings.Join(faults, "; "))
	}
}

func TestScriptsArePortable(t *testing.T) {
	t.Parallel()
	for _, spec := range repositorySpecs(t) {
		if len(spec.Dispatches) > 0 {
			checkPortable(t, spec.Pos.File, generate(t, spec))
		}
		for _, message := range spec.Messages() {
			if script := generateIfFits(t, alone(spec, message)); script != nil {
				checkPortable(t, spec.Pos.File+": "+message.Name, script)
			}
		}
	}
}

func TestPortabilityFaultsAreFound(t *testing.T) {
	for _, script := range []string{
		"let a = 1;", "var f = a => a;", "var a = `b`;", "with (a) {}", "var a = 010;", "var a = Buffer.from([]);",
		"function unused() {}", "function f() {} function f() {}", strings.Repeat(" ", js.MaxSize+1),
	} {
		if portabilityFaults([]byte(script)) == nil {
			t.Errorf("%.40q passes", script)
		}
	}
}
