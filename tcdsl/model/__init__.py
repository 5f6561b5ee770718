"""The resolved test case as frozen data. Imports nothing else of tcdsl."""
