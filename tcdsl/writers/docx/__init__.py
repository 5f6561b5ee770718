"""Word documents. python-docx holds the file together; the body is rendered as XML, for speed."""
