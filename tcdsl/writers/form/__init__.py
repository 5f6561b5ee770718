"""The rows, labels and answer IDs of a form. The formats only draw them."""
