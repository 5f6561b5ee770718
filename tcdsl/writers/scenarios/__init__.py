"""Each case as a pytest module and as a Gherkin feature."""
