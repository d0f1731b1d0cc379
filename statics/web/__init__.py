"""The workbench: a page in the browser, served to one student. `workbench` opens it, and `page/` is what it shows."""
