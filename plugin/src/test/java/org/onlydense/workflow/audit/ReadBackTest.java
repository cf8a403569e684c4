package org.onlydense.workflow.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.plugin.Cli;

/** Whatever is written must read back as the same run. */
class ReadBackTest {
  private static final String FIT =
      "fit run --out m.odm --basis pod --dynamics linear --fields all --max-error 0.01%";

  @TempDir Path folder;

  private static DataArray thirds(String name, int... values) {
    return DataArray.of(name, 1, IntStream.range(0, 120).map(i -> values[i / 40]).toArray());
  }

  /** Returns the number of particles of each body that measure finds. */
  private String bodies(String input) throws IOException {
    JsonNode found = Cli.succeed(folder, "measure " + input + " --times last --json").json();
    return found
        .get("quantities")
        .propertyStream()
        .filter(entry -> entry.getKey().matches("body.*particles"))
        .map(entry -> entry.getKey().replace(".particles", "=") + entry.getValue().get(0))
        .collect(Collectors.joining(" "));
  }

  private List<String> names(String input) {
    try (ParticleRun run =
        ParticleRun.open(folder.resolve(input).toString(), ReadOptions.defaults())) {
      return run.bodyNames();
    }
  }

  private void writeFiles(boolean materials) throws IOException {
    Files.createDirectory(folder.resolve("run"));
    List<String> files = List.of("bumper", "disc", "wall");
    for (int part = 0; part < 3; part++) {
      int[] rows = IntStream.range(40 * part, 40 * part + 40).toArray();
      Path own = folder.resolve(files.get(part));
      Sheet.plain()
          .each(
              step -> {
                if (materials) {
                  step.put(thirds("material", 1, 2, 1));
                }
                step.select(rows);
                step.put(DataArray.of("id", 1, IntStream.range(0, 40).toArray()));
              })
          .write(own);
      for (int j = 0; j < Sheet.FRAMES; j++) {
        Files.move(
            own.resolve("run_000" + j + ".vtp"),
            folder.resolve("run/" + files.get(part) + "_" + j + ".vtp"));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "material, body1=40 body2=80",
    "type, body3=80 body5=40",
    "body, body4=40 body6=80",
    "body and material, body1=40 body2=40 body3=40",
    "labels and material, body1=40 body2=80",
    "labels and type, body0=40 body1=40 body2=40",
    "files, body0=40 body1=40 body2=40",
    "files and material, body1=40 body2=40 body3=40",
    "velocities, body0=60 body1=60"
  })
  void everyCommandFindsTheSameBodiesInEveryForm(String kind, String expected) throws IOException {
    if (kind.startsWith("files")) {
      writeFiles(kind.endsWith("material"));
    } else {
      List<DataArray> arrays =
          switch (kind) {
            case "material" -> List.of(thirds("material", 2, 2, 1));
            case "type" -> List.of(thirds("type", 5, 3, 3));
            case "body" -> List.of(thirds("body", 6, 4, 6));
            case "body and material" ->
                List.of(thirds("body", 7, 8, 9), thirds("material", 1, 2, 1));
            case "labels and material" ->
                List.of(thirds("material", 2, 2, 1), thirds("body", 0, 0, 1));
            case "labels and type" -> List.of(thirds("body", 0, 1, 2), thirds("type", 1, 2, 1));
            default -> List.of();
          };
      Sheet run = Sheet.plain().each(step -> arrays.forEach(step::put));
      if (arrays.isEmpty()) {
        run.steps
            .get(0)
            .put(Sheet.array("velocity", 3, (i, c) -> c == 0 ? 0.3 + 0.01 * (i / 60) : 0));
      }
      run.write(folder.resolve("run"));
    }
    Cli.succeed(folder, FIT);
    Cli.succeed(folder, "evaluate m.odm run --strict");
    Cli.succeed(folder, "convert run --out converted");
    Cli.succeed(folder, "forecast m.odm --out later");
    for (String format : List.of("vtp", "vtk", "vtkhdf")) {
      Cli.succeed(folder, "reconstruct m.odm --out " + format + " --format " + format);
    }
    Cli.succeed(folder, "evaluate m.odm vtp --strict");
    Cli.succeed(folder, FIT.replace("run --out m.odm", "vtp --out twice.odm"));
    Cli.succeed(folder, "reconstruct twice.odm --out twice");
    for (String input : List.of("run", "converted", "later", "vtp", "vtk", "vtkhdf", "twice")) {
      assertThat(bodies(input)).as(input).isEqualTo(expected);
      assertThat(names(input))
          .as(input)
          .isEqualTo(names("run"))
          .hasSize(expected.split(" ").length);
    }
    assertThat(bodies("m.odm")).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"active", "alive"})
  void absentParticlesStayAbsentBesideTheSolversOwnFlag(String flag) throws IOException {
    Sheet.plain()
        .each(
            step -> {
              step.put(thirds(flag, 1, 1, 1));
              step.select(IntStream.range(0, step.time() > 0.45 ? 100 : 120).toArray());
            })
        .write(folder.resolve("run"));
    Cli.succeed(folder, FIT);
    Cli.succeed(folder, "reconstruct m.odm --out again");
    assertThat(bodies("again")).isEqualTo("body0=100");
  }

  @Test
  void aBoxThatNoParticleHasCrossedComesAlong() throws IOException {
    Sheet.plain().write(folder.resolve("run"));
    Cli.succeed(folder, FIT + " --period x=-1:19");
    Cli.succeed(folder, "reconstruct m.odm --out again");
    assertThat(Cli.succeed(folder, "inspect again --json").json().get("periods").toString())
        .isEqualTo("[20.0,0.0,0.0]");
  }

  @Test
  void gapsAndFieldArraysComeBack() throws IOException {
    Sheet.full().write(folder.resolve("run"));
    Cli.succeed(folder, FIT);
    Cli.succeed(folder, "reconstruct m.odm --out again --format vtkhdf");
    assertThat(
            Sheet.read(folder.resolve("again"), 0).pointArray("stress").orElseThrow().getDouble(0))
        .isNaN();
    Frame last = Sheet.read(folder.resolve("again"), 8);
    assertThat(last.pointArray("rho").orElseThrow().getDouble(23))
        .isEqualTo(Double.POSITIVE_INFINITY);
    assertThat(
            last.fieldArrays().stream()
                .filter(array -> array.name().equals("energy"))
                .findFirst()
                .orElseThrow()
                .toDoubles())
        .containsExactly(40, 1 / 3.0);
    assertThat(bodies("again")).isEqualTo(bodies("run")).isEqualTo("body1=55 body2=60");
    Cli.succeed(folder, "forecast m.odm --out later");
    double[] rho =
        Sheet.read(folder.resolve("later"), 0).pointArray("rho").orElseThrow().toDoubles();
    assertThat(rho[20]).isNaN();
    assertThat(rho[19]).isCloseTo(1000, within(1.0));
    Cli.succeed(
        folder,
        FIT.replace("run --out m.odm", "again --out twice.odm --displacement displacement"));
    assertThat(
            Cli.succeed(folder, "evaluate twice.odm again --json --displacement displacement")
                .json()
                .get("omittedArrays"))
        .isEmpty();
  }

  @Test
  void aStudyTakesTheFramesOfItsOwnRunsAndCanBeInspected() throws IOException {
    Path shield = Path.of("../examples/shield").toAbsolutePath();
    List<String> rows = Files.readAllLines(shield.resolve("study.csv")).subList(0, 6);
    Files.write(folder.resolve("study.csv"), rows);
    for (String row : rows.subList(1, 6)) {
      Files.copy(shield.resolve(row.split(",")[0]), folder.resolve(row.split(",")[0]));
    }
    assertThat(Cli.succeed(folder, "inspect study.csv --json").json().at("/runs/4/frames").asInt())
        .isEqualTo(41);
    assertThat(Cli.succeed(folder, "inspect study.csv").out()).contains("d04.odm");
    assertThat(Cli.run(folder, "convert d00.odm --out no").err()).contains("d00.odm: is a model");
    assertThat(Cli.run(folder, "measure study.csv").err())
        .contains("give --param for each of its parameters, or --run N");
    Cli.succeed(folder, "fit study.csv --out s.odm");
    Cli.succeed(folder, "reconstruct d00.odm --out first --times 0");
    Cli.succeed(
        folder,
        "forecast s.odm --param speed=4780 --param thickness=0.00135 --param radius=0.00328 --at first --out design");
    assertThat(bodies("design")).isEqualTo(bodies("d00.odm"));
  }
}
