"""Pictures. Only `style` may be imported before `load_matplotlib` has been called: the rest bring it in."""

from statics.display.plots.startup import load_matplotlib, warm_up

__all__ = ["load_matplotlib", "warm_up"]
