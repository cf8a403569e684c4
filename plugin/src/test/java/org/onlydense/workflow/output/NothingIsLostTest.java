package org.onlydense.workflow.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.onlydense.workflow.output.Cubes.BOUNDED;
import static org.onlydense.workflow.output.Cubes.FAST;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.onlydense.plugin.Cli;

/** Every command that writes, against everything that may be in its way, by seeded routes. */
class NothingIsLostTest {
  private static final long SEED = Long.getLong("onlydense.seed", 30);

  @TempDir static Path folder;

  /** A target that ends in a slash is a series. */
  private record Writer(String line, String input, String... targets) {}

  private static final List<Writer> WRITERS =
      List.of(
          new Writer("fit raw --out OUT/m.odm" + FAST, "raw/p_3.csv", "m.odm", "m.odm.checkpoint"),
          new Writer("fit study.csv --out OUT/m.odm" + FAST, "r1.odm", "m.odm"),
          new Writer(
              "run raw --out OUT" + FAST,
              "raw/p_0.csv",
              "model.odm",
              "report.html",
              "report.json",
              "reconstructed/",
              "forecast/",
              "modes/"),
          new Writer("reconstruct r1.odm --out OUT --from raw", "raw/p_5.csv", "/"),
          new Writer(
              "forecast r1.odm --out OUT --format vtkhdf",
              "r1.odm",
              "/",
              "run.vtkhdf",
              "run.xdmf2"),
          new Writer("modes r1.odm --out OUT --format vtk", "r1.odm", "/", "run.vtk.series"),
          new Writer("convert raw --out OUT", "raw/p_1.csv", "/"),
          new Writer("evaluate r1.odm raw --out OUT", "r1.odm", "report.html", "report.json"),
          new Writer(
              "measure raw --mass 1 --plane x=4 --out OUT",
              "raw/p_2.csv",
              "quantities.csv",
              "fragments.csv",
              "quantities.json",
              "load1.vti"),
          new Writer(
              "limit shots.csv --fails perforated --find speed --out OUT",
              "shots.csv",
              "limit.csv",
              "limit.json",
              "limit.html"),
          new Writer("view r1.odm --screenshot OUT/a.png", "r1.odm", "a.png"));

  private enum Existing {
    OURS,
    EDITED,
    FOREIGN,
    LINK_TO_FOREIGN,
    LINK_TO_INPUT,
    HARD_LINK_TO_INPUT,
    FOLDER,
    ONLY_COPY
  }

  @BeforeAll
  static void makeInputs() throws IOException {
    Cubes.write(folder.resolve("raw"), 1, 6);
    Cubes.shots(folder.resolve("shots.csv"), "speed");
    for (int speed = 1; speed <= 3; speed++) {
      Cubes.write(folder.resolve("r" + speed), speed, 6);
      Cli.succeed(folder, "fit r%d --out r%<d.odm".formatted(speed) + BOUNDED);
    }
    Files.writeString(folder.resolve("study.csv"), "input,speed\nr1.odm,1\nr2.odm,2\nr3.odm,3\n");
  }

  static Stream<Arguments> cases() {
    var random = new Random(SEED);
    List<Arguments> cases = new ArrayList<>();
    for (Writer writer : WRITERS) {
      for (String target : writer.targets) {
        for (Existing existing : Existing.values()) {
          // Taking a picture needs ParaView, so only its refusals are tried here.
          boolean refusals = writer.line.startsWith("view");
          boolean precious = target.endsWith("/") || target.endsWith(".odm");
          boolean kept = !target.endsWith(".checkpoint") && !refusals;
          if (existing == Existing.ONLY_COPY
              ? precious
              : kept || existing.compareTo(Existing.EDITED) > 0) {
            cases.add(
                Arguments.of(
                    writer.line,
                    target,
                    existing,
                    writer.input,
                    random.nextInt(4),
                    !refusals && random.nextInt(3) == 0));
          }
        }
      }
    }
    return cases.stream();
  }

  @ParameterizedTest(name = "{0}: {1} is {2}")
  @MethodSource("cases")
  void onlyWhatCanBeMadeAgainIsReplaced(
      String line, String target, Existing existing, String input, int route, boolean overwrite)
      throws IOException {
    Path home = Files.createTempDirectory(folder, "case");
    Path out = Files.createDirectory(home.resolve("out"));
    Path file = out.resolve("./" + (target.endsWith("/") ? target + "run.pvd" : target));
    Path own = Files.writeString(home.resolve("own.txt"), "days of work");
    Files.createDirectories(file.getParent());
    switch (existing) {
      case OURS, EDITED -> Cli.succeed(folder, line.replace("OUT", out.toString()));
      case FOREIGN -> Files.copy(own, file);
      case LINK_TO_FOREIGN -> Files.createSymbolicLink(file, own);
      case LINK_TO_INPUT -> Files.createSymbolicLink(file, folder.resolve(input));
      case HARD_LINK_TO_INPUT -> Files.createLink(file, folder.resolve(input));
      case FOLDER -> Files.copy(own, Files.createDirectory(file).resolve("own.txt"));
      case ONLY_COPY ->
          Cli.succeed(
              folder,
              target.endsWith("/")
                  ? "convert r2 --out " + file.getParent()
                  : "fit r2 --out " + file + BOUNDED.replace("0.1", "0.01"));
    }
    if (existing == Existing.EDITED) {
      byte[] bytes = Files.readAllBytes(file);
      // The end of a model is its table of contents.
      bytes[target.endsWith(".odm") ? bytes.length - 22 : bytes.length / 3] ^= 1;
      Files.write(file, bytes);
    }
    Path way =
        switch (route) {
          case 0 -> out;
          case 1 -> folder.relativize(out);
          case 2 -> Files.createSymbolicLink(home.resolve("link"), out);
          default -> Files.createSymbolicLink(home.resolve("up"), home).resolve("out/../out");
        };
    Map<Path, String> before = contents(home);
    String inputBefore = content(folder.resolve(input));

    Cli result =
        Cli.run(folder, line.replace("OUT", way.toString()) + (overwrite ? " --overwrite" : ""));

    boolean never = existing.name().endsWith("INPUT") || existing == Existing.FOLDER;
    assertThat(content(folder.resolve(input))).isEqualTo(inputBefore);
    assertThat(own).hasContent("days of work");
    if (existing == Existing.OURS || (overwrite && !never)) {
      assertThat(result.code()).as(result.err()).isZero();
    } else {
      assertThat(result.code()).as(result.err()).isEqualTo(2);
      assertThat(contents(home)).isEqualTo(before);
      assertThat(result.err())
          .contains(
              existing == Existing.EDITED && target.startsWith("run.")
                  ? "run."
                  : file.getFileName() + ": ");
      assertThat(result.err().contains("--overwrite")).as(result.err()).isEqualTo(!never);
    }
  }

  private static String content(Path file) throws IOException {
    return Files.readString(file, StandardCharsets.ISO_8859_1);
  }

  private static Map<Path, String> contents(Path home) throws IOException {
    Map<Path, String> contents = new HashMap<>();
    try (Stream<Path> files = Files.walk(home)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(file, content(file));
      }
    }
    return contents;
  }
}
