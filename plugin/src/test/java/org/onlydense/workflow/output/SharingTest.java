package org.onlydense.workflow.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.onlydense.workflow.output.Cubes.FAST;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.plugin.Cli;
import org.onlydense.rom.FittedRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Progress;
import org.onlydense.workflow.study.StudyFile;

/** Files that are passed on name no folder of the user's, and hold no formula. */
class SharingTest {
  @TempDir Path root;

  @Test
  void noOutputNamesTheUsersFolders() throws IOException {
    Path folder = Files.createDirectories(root.resolve("secret & co"));
    for (int r = 1; r <= 4; r++) {
      Cubes.write(folder.resolve("r" + r + "/frames"), r, 6);
      Files.writeString(
          folder.resolve("r" + r + "/frames/wall.csv"), Cubes.HEADER + Cubes.rows(0, 0));
    }
    Files.writeString(folder.resolve("r4/frames/p_5.csv"), "");
    Files.writeString(
        folder.resolve("s.csv"),
        "input,speed\nr1/frames,1\nr2/frames,2\nr3/frames,3\nr4/frames,4\n");
    Cubes.shots(folder.resolve("shots.csv"), "speed");
    for (String line :
        List.of(
            "run r1/frames --out out/one" + FAST,
            "run s.csv --out out/study" + FAST,
            "evaluate out/one/model.odm r2/frames --out out/other",
            "measure r1/frames --out out/numbers",
            "convert r1/frames --out out/tidy",
            "limit shots.csv --fails perforated --find speed --tests shots.csv --out out/limit")) {
      // The paths are absolute once they are resolved against the folder.
      Cli.succeed(folder, line);
    }
    try (Stream<Path> files = Files.walk(folder.resolve("out"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(text(file)).as(file.toString()).doesNotContain("secret");
      }
    }
    assertThat(Model.read(folder.resolve("out/study/model.odm")).runs())
        .extracting(FittedRun::name)
        .containsExactly("r1/frames", "r2/frames", "r3/frames", "r4/frames");
  }

  private static String text(Path file) throws IOException {
    if (!file.toString().endsWith(".odm")) {
      return Files.readString(file, StandardCharsets.ISO_8859_1);
    }
    try (var zip = new ZipFile(file.toFile())) {
      return new String(
          zip.getInputStream(zip.getEntry("manifest.json")).readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"+speed", "@speed", "=speed"})
  void aNameIsNoFormulaAndReadsBackAsItself(String name) throws IOException {
    Cubes.shots(root.resolve("shots.csv"), name);
    Cli.succeed(root, "limit shots.csv --fails perforated --find " + name + " --out out");
    assertThat(Files.readString(root.resolve("out/limit.csv")))
        .startsWith("'%s,'%<s.low".formatted(name));

    Path study = root.resolve("s.csv");
    Files.writeString(study, Cli.succeed(root, "suggest --csv --range " + name + "=-2:-1").out());
    assertThat(Files.readString(study)).startsWith("input,'" + name + "\nrun01/run.pvd,-2");
    assertThat(StudyFile.read(study, Progress.SILENT).parameters()).containsExactly(name);
  }
}
