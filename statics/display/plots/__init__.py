"""Pictures. Only `style` may be imported before one is drawn: the rest bring in Matplotlib."""
