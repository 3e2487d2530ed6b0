// Before the package is loaded, so that it cannot keep a real timer from the globals.
vi.useFakeTimers()
