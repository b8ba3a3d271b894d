"""The report's sections, each as blocks of content."""
