from importlib import metadata

import numpy
import pytest
from PySide6 import QtCore

from eeldesk.models import registry
from installer import notices, setup_exe
from installer.frozen import contents
from installer.proofs import pins


def test_every_declared_dependency_is_pinned():
    assert pins.unmet(pins.declared(), "3.11") == []
    wrong = ["numpy<1", "unpinned; os_name == 'nt'", "elsewhere; os_name == 'posix'"]
    assert len(pins.unmet(wrong, "3.11")) == 2


def test_models_imported_by_name_are_frozen():
    assert {f"eeldesk.models.{name}.kind" for name in registry.MODELS} < set(contents.own_modules())


@pytest.mark.parametrize(
    ("name", "unused"),
    [
        (r"PySide6\plugins\platforms\qwindows.dll", False),
        (r"PySide6\plugins\iconengines\qsvgicon.dll", False),
        (r"PySide6\plugins\tls\qschannelbackend.dll", True),
        (r"PySide6\translations\qtbase_fr.qm", False),
        (r"PySide6\translations\qtbase_de.qm", True),
        ("PySide6/Qt/plugins/platforms/libqxcb.so", False),
        ("PySide6/Qt/plugins/platforms/libqvnc.so", True),
        (r"babel\locale-data\fr_FR.dat", False),
        (r"babel\locale-data\en_001.dat", False),
        (r"babel\locale-data\frr.dat", True),
        (r"eeldesk\_bundled\resources\translations\fr.po", False),
    ],
)
def test_pruning_knows_the_layouts_of_both_systems(name, unused):
    assert contents.is_unused(name) is unused


def test_the_uninstaller_empties_a_folder_before_removing_it(tmp_path):
    (tmp_path / "a b").mkdir()
    (tmp_path / "a b" / "é$.txt").touch()
    assert setup_exe.removals(tmp_path).splitlines() == [
        r'Delete "$INSTDIR\a b\é$$.txt"',
        r'RMDir "$INSTDIR\a b"',
    ]


def test_notices_cover_the_packages_whose_files_are_shipped():
    own, qt = notices.shipped([numpy.__file__, QtCore.__file__, registry.__file__])
    assert (own.name, qt.name) == ("numpy", "PySide6_Essentials")
    assert "LICENSE.txt" in [file.name for file in notices.licence_files(own)]
    assert any(b"LESSER GENERAL" in file.read_bytes() for file in notices.licence_files(qt))


def test_a_package_without_a_licence_stops_the_build(tmp_path):
    (tmp_path / "METADATA").write_text("Name: bare\n", encoding="utf-8")
    with pytest.raises(SystemExit, match="bare has no licence"):
        notices.licence_files(metadata.PathDistribution(tmp_path))
