import os

# As the program does, and before NumPy is imported: on busy cores, BLAS threads make small solutions crawl.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from helpers import Student

from statics.mechanics.numerics import dissection, multifrontal, sparse


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    """Each test works in an empty folder, with saved state of its own, and sees the program's faults as faults."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("STATICS_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("STATICS_DEBUG", "1")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "NO_COLOR", "COLUMNS"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def student():
    return Student()


@pytest.fixture(params=["dense", "frontal", "superlu"])
def solver_path(request, monkeypatch):
    """Send even the smallest structure down each way of factorising, and cut it into the smallest fronts."""
    monkeypatch.setattr(multifrontal, "_last", [])
    if request.param != "dense":
        monkeypatch.setattr(sparse, "SMALL", 0)
        monkeypatch.setattr(dissection, "LEAF", 1)
    if request.param == "superlu":
        monkeypatch.setattr(multifrontal, "fronts_of", lambda *_: None)
    return request.param
