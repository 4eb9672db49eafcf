"""Where the sample projects and other data folders lie, in a checkout or an installation."""

from pathlib import Path


def data_folder(name: str, package_dir: Path) -> Path:
    """The data folder `name`: inside the package when installed, at the root in a checkout."""
    installed = package_dir / name
    return installed if installed.is_dir() else package_dir.parent.parent / name


def demo_path() -> Path:
    """The main sample."""
    return data_folder("sample_data", Path(__file__).resolve().parent) / "demo.stringline"


def sample_paths() -> list[Path]:
    """Every sample project, the main one first."""
    demo = demo_path()
    return sorted(demo.parent.glob("*.stringline"), key=lambda path: (path != demo, path.name))
