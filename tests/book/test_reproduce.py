"""The set-up script."""

import importlib.util
import itertools
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from booktools import ROOT


@pytest.fixture
def script(tmp_path, monkeypatch):
    """The script, aimed at an empty checkout, with its steps recorded and not run."""
    spec = importlib.util.spec_from_file_location("reproduce", ROOT / "reproduce.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    for name in ("requirements.txt", "pyproject.toml", "python"):
        (tmp_path / name).write_text("")
    module.ROOT, module.VENV, module.PYTHON = tmp_path, tmp_path, tmp_path / "python"
    module.steps = []
    monkeypatch.setenv("RECESSIONLAB_TRY_INSTALL", "1")
    monkeypatch.setattr(module, "run", lambda label, *_, **__: module.steps.append(label))
    return module


def test_an_old_python_is_explained(script, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=r"3\.11 or later.*3\.9"):
        patch.setattr("sys.version_info", (3, 9, 7))
        script.main()


def test_an_install_is_repeated_only_when_the_pins_change(script, tmp_path):
    script.main("install")
    script.main("install")
    assert script.steps.count("Installing the pinned packages") == 1
    (tmp_path / "requirements.txt").write_text("numpy==2.4.6")
    script.main("install")
    assert script.steps.count("Installing the pinned packages") == 2


def test_an_unknown_command_installs_nothing(script):
    with pytest.raises(SystemExit, match="no command 'biuld'"):
        script.main("biuld")
    assert script.steps == []


@pytest.mark.parametrize(
    ("system", "minor", "cure"),
    [("win32", 13, "64-bit"), ("win-arm64", 12, "3.13 to 3.14"), ("macos-arm64", 16, "to 3.15")],
)
def test_missing_wheels_are_told_before_the_install(script, monkeypatch, system, minor, cure):
    monkeypatch.setattr(script, "system", lambda: system)
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=cure):
        patch.delenv("RECESSIONLAB_TRY_INSTALL")
        patch.setattr("sys.version_info", (3, minor, 0))
        script.main("install")
    assert script.steps == []
    script.main("install")
    assert "Installing the pinned packages" in script.steps


def test_a_python_without_ensurepip_is_explained(script, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match="python3-venv"):
        patch.setattr("importlib.util.find_spec", lambda _: None)
        script.main("install")


def test_another_pythons_unfinished_environment_is_not_reused(script, tmp_path):
    (tmp_path / "pyvenv.cfg").write_text("version = 3.10.4")
    with pytest.raises(SystemExit, match="another version of Python"):
        script.main("install")
    assert script.steps == []


def test_every_system_gets_one_pin_for_each_declared_need():
    lines = (ROOT / "requirements.txt").read_text("utf-8").splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    groups = [settings["project"]["dependencies"], *settings["dependency-groups"].values()]
    needs = [Requirement(need) for group in groups for need in group]
    systems = ["win32 AMD64", "win32 ARM64", "darwin arm64", "darwin x86_64", "linux x86_64"]
    for system, python in itertools.product(systems, ["3.11.0", "3.13.0", "3.15.0"]):
        where = dict(zip(["sys_platform", "platform_machine"], system.split(), strict=True))
        where |= {"python_full_version": python, "python_version": python[:4]}
        chosen = [pin for pin in pins if not pin.marker or pin.marker.evaluate(where)]
        versions = {pin.name: str(pin.specifier).removeprefix("==") for pin in chosen}
        assert len(versions) == len(chosen)
        for need in (need for need in needs if not need.marker or need.marker.evaluate(where)):
            assert versions[canonicalize_name(need.name)] in need.specifier, (need, where)
