"""contrib/run and the configure step, with stand-ins for the system's tools and for deal.II."""

import os
import shutil
import subprocess

import pytest

from runs import ROOT

ON_DEBIAN = "ID=debian" in open("/etc/os-release").read().split()
debian_only = pytest.mark.skipif(not ON_DEBIAN, reason="packages are installed on Debian only")


class Machine:
    """A checkout at an awkward path, and a PATH on which tools only record their calls."""

    def __init__(self, folder):
        self.root, self.tools, self.record = folder / "my café", folder / "bin", folder / "calls"
        shutil.copytree(ROOT / "contrib", self.root / "contrib")
        self.tools.mkdir()
        self.record.touch()
        for name in "awk bash cat dirname env fmt getconf grep mkdir readlink sed xargs".split():
            (self.tools / name).symlink_to(shutil.which(name))
        (self.tools / "echo").symlink_to(shutil.which("echo"))
        self.fake("cmake")
        self.fake("apt-get")
        self.fake("sudo", '"$@"')
        self.script(self.tools / "id", "echo 1000")
        self.lacks()
        (self.root / "build").mkdir()
        self.script(self.root / "build/mdgice", 'printf "%s\\n" "$PWD" "$@"; exit 3')

    @staticmethod
    def script(path, text):
        path.write_text(f"#!/bin/sh\n{text}\n")
        path.chmod(0o755)

    def fake(self, name, action=""):
        self.script(self.tools / name, f'echo {name} "$@" >> "{self.record}"\n{action}')

    def lacks(self, package="none"):
        self.script(self.tools / "dpkg-query",
                    f'shift 3; for p; do [ "$p" = {package} ] || echo "installed $p"; done')

    def run(self, *arguments):
        return subprocess.run([self.root / "contrib/run", *arguments], cwd=self.tools, text=True,
                              capture_output=True, env={"PATH": str(self.tools)})

    def calls(self, name):
        return [line for line in self.record.read_text().splitlines() if line.startswith(name)]


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


@pytest.mark.parametrize("arguments, default", [
    ([], True), (["--set", "Flow/Mach number=8"], True), (["my case"], False),
    (["--threads", "1", "a b.prm"], False), (["--print-parameters"], False)])
def test_run_passes_on_the_folder_the_arguments_and_the_status(machine, arguments, default):
    result = machine.run(*arguments)
    case = [str(machine.root / "prm/cylinder/mach17.prm")] if default else []
    assert result.stdout.splitlines() == [str(machine.tools), *case, *arguments]
    assert result.returncode == 3
    assert machine.calls("cmake")[-1].endswith("--target mdgice")
    assert not machine.calls("sudo")


@debian_only
def test_run_needs_root_only_to_install_what_is_missing(machine):
    machine.lacks("libmumps-dev")
    machine.run()
    assert machine.calls("apt-get")[-1].endswith("--no-install-recommends libmumps-dev")
    assert all("apt-get" in call for call in machine.calls("sudo"))
    assert len(machine.calls("sudo")) == 2


def test_run_leaves_out_the_packages_of_the_tests(machine):
    machine.lacks("chromium")
    machine.run()
    assert not machine.calls("apt-get")
    assert "-DMDGICE_BUILD_TESTS=OFF" in machine.calls("cmake")[0]


@debian_only
def test_run_without_sudo_gives_the_command(machine):
    machine.lacks("ccache")
    (machine.tools / "sudo").unlink()
    result = machine.run()
    assert result.returncode == 1
    assert "apt-get install ccache" in result.stderr
    assert not machine.calls("cmake")


def test_run_off_debian_lists_what_to_install(machine):
    (machine.tools / "apt-get").unlink()
    message = machine.run().stderr
    assert "deal.II 9.4 or later" in message and "libmumps-dev" in message


def test_run_stops_when_the_build_fails(machine):
    machine.fake("cmake", '[ "$1" != --build ]')
    result = machine.run()
    assert (result.returncode, result.stdout) == (1, "")


@pytest.mark.parametrize("change, complaint", [
    ("DEAL_II_VERSION 9.3.2", "needs deal.II 9.4 or later, but the one in"),
    ("DEAL_II_WITH_SUNDIALS OFF", "needs a deal.II with DEAL_II_WITH_SUNDIALS, which"),
    ("DEAL_II_BUILD_TYPES DEBUG", "needs a deal.II with its RELEASE library, which")])
def test_configuring_names_what_deal_ii_lacks(tmp_path, change, complaint):
    cache = os.path.join(os.path.dirname(os.environ["MDGICE"]), "CMakeCache.txt")
    real, = (line.split("=", 1)[1] for line in open(cache).read().splitlines()
             if line.startswith("deal.II_DIR:"))
    (tmp_path / "deal.IIConfig.cmake").write_text(
        f'include("{real}/deal.IIConfig.cmake")\nset({change})\n')
    result = subprocess.run(["cmake", "-S", ROOT, "-B", tmp_path / "build",
                             f"-DDEAL_II_DIR={tmp_path}"], capture_output=True, text=True)
    assert result.returncode != 0
    assert complaint in " ".join(result.stderr.split())
