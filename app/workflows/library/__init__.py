"""The librarian's work: importing records, curating them, and keeping them safe."""
