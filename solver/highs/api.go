package highs

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/ebitengine/purego"
)

// Values from highs_c_api.h.
const (
	statusError   = -1
	statusWarning = 1

	solutionFeasible = 2

	modelOptimal               = 7
	modelInfeasible            = 8
	modelUnboundedOrInfeasible = 9
	modelUnbounded             = 10
	modelObjectiveBound        = 11
	modelTimeLimit             = 13
	modelInterrupt             = 17

	eventLog              = 0
	eventSimplexInterrupt = 1
	eventIPMInterrupt     = 2
	eventSolution         = 3
	eventMIPInterrupt     = 6
)

// A handle is a Highs object.
type handle uintptr

// api is the part of the C API in use. Most calls return a status.
type api struct {
	version   func() string
	create    func() handle
	destroy   func(handle)
	sizeofInt func(handle) int32

	setBool   func(h handle, name string, value int32) int32
	setInt    func(h handle, name string, value int32) int32
	setDouble func(h handle, name string, value float64) int32
	setString func(h handle, name, value string) int32

	addCols func(h handle, n int32, cost, lower, upper []float64,
		nonzeros int32, start, index []int32, value []float64) int32
	addRows func(h handle, n int32, lower, upper []float64,
		nonzeros int32, start, index []int32, value []float64) int32
	setIntegrality func(h handle, from, to int32, integer []int32) int32
	setSolution    func(h handle, colValue, rowValue, colDual, rowDual []float64) int32

	setCallback   func(h handle, callback, user uintptr) int32
	startCallback func(h handle, event int32) int32
	callbackItem  func(out unsafe.Pointer, name string) *float64

	run         func(handle) int32
	modelStatus func(handle) int32
	getSolution func(h handle, colValue, colDual, rowValue, rowDual []float64) int32
	intInfo     func(h handle, name string, value *int32) int32
	int64Info   func(h handle, name string, value *int64) int32
	doubleInfo  func(h handle, name string, value *float64) int32
}

// load keeps a library that is HiGHS for good. Any other is unloaded, so that
// its file can be replaced.
func load(path string) (*Solver, error) {
	l, err := openLibrary(path)
	if err != nil {
		return nil, fmt.Errorf("cannot load %s: %w", path, err)
	}
	a, err := bind(l)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s %w", path, err), l.close())
	}
	return &Solver{api: a, path: path}, nil
}

func bind(l library) (*api, error) {
	a := new(api)
	for name, function := range a.functions() {
		address, err := l.symbol(name)
		if err != nil {
			return nil, errors.New("is not HiGHS, or is too old: it lacks some of the C API")
		}
		purego.RegisterFunc(function, address)
	}
	h := a.create()
	defer a.destroy(h)
	if size := a.sizeofInt(h); size != 4 {
		return nil, fmt.Errorf("was built with %d-bit indices, not 32-bit", 8*size)
	}
	return a, nil
}

func (a *api) functions() map[string]any {
	return map[string]any{
		"Highs_version":                      &a.version,
		"Highs_create":                       &a.create,
		"Highs_destroy":                      &a.destroy,
		"Highs_getSizeofHighsInt":            &a.sizeofInt,
		"Highs_setBoolOptionValue":           &a.setBool,
		"Highs_setIntOptionValue":            &a.setInt,
		"Highs_setDoubleOptionValue":         &a.setDouble,
		"Highs_setStringOptionValue":         &a.setString,
		"Highs_addCols":                      &a.addCols,
		"Highs_addRows":                      &a.addRows,
		"Highs_changeColsIntegralityByRange": &a.setIntegrality,
		"Highs_setSolution":                  &a.setSolution,
		"Highs_setCallback":                  &a.setCallback,
		"Highs_startCallback":                &a.startCallback,
		"Highs_getCallbackDataOutItem":       &a.callbackItem,
		"Highs_run":                          &a.run,
		"Highs_getModelStatus":               &a.modelStatus,
		"Highs_getSolution":                  &a.getSolution,
		"Highs_getIntInfoValue":              &a.intInfo,
		"Highs_getInt64InfoValue":            &a.int64Info,
		"Highs_getDoubleInfoValue":           &a.doubleInfo,
	}
}

// set reports whether HiGHS took the option.
func (a *api) set(h handle, o option) bool {
	status := int32(statusError)
	switch v := o.value.(type) {
	case bool:
		status = a.setBool(h, o.name, cBool(v))
	case int:
		status = a.setInt(h, o.name, int32(v))
	case float64:
		status = a.setDouble(h, o.name, v)
	case string:
		status = a.setString(h, o.name, v)
	}
	return status != statusError
}

func cBool(b bool) int32 {
	if b {
		return 1
	}
	return 0
}
