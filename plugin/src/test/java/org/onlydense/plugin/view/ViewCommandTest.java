package org.onlydense.plugin.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.plugin.Cli;

class ViewCommandTest {
  @TempDir Path folder;

  private Path program(String name) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    assertThat(Files.createFile(file).toFile().setExecutable(true)).isTrue();
    return file;
  }

  @Test
  void theVariableWinsOverThePath() throws IOException {
    Path onPath = program("usr/paraview");
    Path window = program("PV.app/Contents/MacOS/paraview");
    Path python = program("PV.app/Contents/bin/pvpython");
    String path = onPath.getParent().toString();
    assertThat(ParaView.find("paraview", Map.of("PATH", path))).contains(onPath);
    for (Path chosen : new Path[] {window, folder.resolve("PV.app")}) {
      var environment = Map.of("PATH", path, ParaView.VARIABLE, chosen.toString());
      assertThat(ParaView.find("paraview", environment)).contains(window);
      assertThat(ParaView.find("pvpython", environment).map(Path::normalize)).contains(python);
    }
    assertThat(ParaView.find("paraview", Map.of("PATH", path, ParaView.VARIABLE, "none")))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "view gone.odm,gone.odm",
    "view gone.pvsm,gone.pvsm",
    "view . --fraction 2,--fraction",
    "view m.odm --run 1 --param a=1,not both",
    "view state.pvsm --mode 1,a saved state takes only",
    "view state.pvsm --size big,--size",
    "view state.pvsm --movie a.gif,.ogv or .avi",
    "view state.py --mode 1,needs a model",
    "view run.pvd --until 1,needs a model",
    "view m.odm --dt 1,--dt is for",
    "view m.odm --range 2:1,LOW:HIGH",
    "view m.odm --camera up,--camera",
    "view m.odm --cut w=0,--cut takes",
    "view m.odm --zoom 0,--zoom"
  })
  void badUsageStartsNoParaView(String line, String message) throws IOException {
    Files.createFile(folder.resolve("state.pvsm"));
    Cli result = Cli.run(folder, line);
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains(message).hasLineCount(1);
  }
}
