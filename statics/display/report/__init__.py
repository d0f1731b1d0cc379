"""The report: one web page that needs no other file. `page` puts it together from what `subject` describes."""
