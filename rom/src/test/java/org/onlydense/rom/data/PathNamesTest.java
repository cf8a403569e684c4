package org.onlydense.rom.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathNamesTest {
  @ParameterizedTest
  @CsvSource({
    "raw/a/run.pvd, raw/a/run.pvd",
    "/srv/user/wall/raw, raw",
    "/srv/user/wall/raw/run.pvd, raw/run.pvd",
    "/srv/user/raw/p_*.vtk, raw/p_*.vtk",
    "../../user/wall/m.odm, m.odm",
    "/raw, raw",
    "/srv/user/a/out /srv/user/b/out, a/out b/out",
    "/srv/user/a/out/run.pvd /srv/user/b/out/run.pvd /srv/user/c.odm, a/out/run.pvd b/out/run.pvd c.odm"
  })
  void pathsKeepTheirLastParts(String paths, String names) {
    PathNames shortened = PathNames.of(List.of(paths.split(" ", -1)));
    assertThat(shortened.shorten(paths + ": 1 / 2 m/s")).isEqualTo(names + ": 1 / 2 m/s");
  }

  @Test
  void theWorkingFolderIsNotNamed() {
    String index = Path.of("run.pvd").toAbsolutePath().toString();
    assertThat(PathNames.of(List.of(index)).shorten(index)).isEqualTo("run.pvd");
  }
}
