package org.onlydense.workflow.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.plugin.Cli;

class AuditTest {
  private static final String FAST = " --basis pod --dynamics linear";
  private static final String FIT =
      "fit run --out m.odm" + FAST + " --max-error displacement=1e-4,velocity=1e-3";

  @TempDir Path folder;

  private void fit(Sheet run, String options) throws IOException {
    run.write(folder.resolve("run"));
    Cli.succeed(folder, FIT + options);
  }

  private JsonNode evaluate(String input, int code, int strictCode) throws IOException {
    Cli plain = Cli.run(folder, "evaluate m.odm " + input + " --json");
    assertThat(plain.code()).as(plain.err()).isEqualTo(code);
    assertThat(Cli.run(folder, "evaluate m.odm " + input + " --strict").code())
        .isEqualTo(strictCode);
    return plain.json();
  }

  private static List<String> texts(JsonNode list) {
    return list.valueStream().map(JsonNode::asText).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "born, lacks 5 of the particles",
    "moved, displacement is",
    "far, displacement is",
    "heavy, differ in 'mass'",
    "fewer, input lacks 1 of"
  })
  void otherRunsFail(String kind, String cause) throws IOException {
    fit(Sheet.plain().each(step -> step.select(IntStream.range(0, 115).toArray())), "");
    Sheet.plain()
        .each(
            step -> {
              step.select(
                  IntStream.range(
                          0,
                          kind.equals("born") && step.time() > 0.45
                              ? 120
                              : kind.equals("fewer") ? 114 : 115)
                      .toArray());
              for (int i = 0; i < step.rows(); i++) {
                step.add(
                    "Points", 3 * i, kind.equals("moved") ? 0.01 : kind.equals("far") ? 50 : 0);
                step.add("mass", i, kind.equals("heavy") ? 2 : 0);
              }
            })
        .write(folder.resolve("other"));
    evaluate("run", 0, 0);
    assertThat(evaluate("other", 1, 1).at("/boundCheck/holds").asBoolean()).isFalse();
    assertThat(Cli.run(folder, "evaluate m.odm other --out page").out())
        .contains(cause)
        .doesNotContain("deleted");
  }

  @Test
  void everyArrayThatWouldBeLostIsNamed() throws IOException {
    Sheet.full().write(folder.resolve("run"));
    assertThat(Cli.succeed(folder, FIT).out())
        .contains("does not hold the input's rho, radius, stress, energy");
    assertThat(texts(evaluate("run", 0, 1).get("omittedArrays")))
        .containsExactlyInAnyOrder("rho", "radius", "stress", "energy");
  }

  @Test
  void cellsTheirArraysAndTextAreNamed() throws IOException {
    Files.createDirectory(folder.resolve("run"));
    for (int j = 0; j < 5; j++) {
      Files.writeString(
          folder.resolve("run/f" + j + ".vtk"),
          """
          # vtk DataFile Version 3.0
          time = %d
          ASCII
          DATASET POLYDATA
          POINTS 4 double
          0 0 0 1 0 0 0 1 0 1 1 0.0%d
          POLYGONS 1 4
          3 0 1 2
          CELL_DATA 1
          SCALARS p double
          LOOKUP_TABLE default
          %d
          POINT_DATA 4
          FIELD f 2
          p 1 4 double
          1 2 3 %d
          alloy 1 4 string
          a
          a
          b
          b
          """
              .formatted(j, j, j, j));
    }
    Cli.succeed(folder, "fit run --out m.odm --fields all --max-error 0.1%" + FAST);
    for (JsonNode report :
        List.of(evaluate("run", 0, 1), Cli.succeed(folder, "inspect m.odm --json").json())) {
      // The point array p is held, and the cell array of that name is not.
      assertThat(texts(report.get("omittedArrays"))).containsExactlyInAnyOrder("p", "alloy");
      assertThat(report.get("omittedParts").toString()).contains("cells that join the points");
    }
  }

  @ParameterizedTest
  @CsvSource({"halves, energy", "attributes, energy", "attributes, mass"})
  void whatOnlyTheSecondFileOfAFrameHasIsNamed(String kind, String name) throws IOException {
    Files.createDirectory(folder.resolve("run"));
    for (String file : List.of("a", "b")) {
      int second = file.equals("b") ? 1 : 0;
      Sheet.plain()
          .each(
              step -> {
                step.whole()
                    .put(
                        "energy",
                        DataArray.of(
                            "energy", 1, new double[] {name.equals("energy") ? second : 0}));
                step.add("mass", 3, name.equals("mass") ? second : 0);
                if (kind.equals("halves")) {
                  step.select(IntStream.range(60 * second, 60 * second + 60).toArray());
                } else {
                  step.put(step.get("mass").named(file + "_own"));
                }
              })
          .write(folder.resolve(file));
      for (int j = 0; j < Sheet.FRAMES; j++) {
        Files.move(
            folder.resolve(file + "/run_000" + j + ".vtp"),
            folder.resolve("run/" + file + "_" + j + ".vtp"));
      }
    }
    Cli.succeed(folder, FIT + " --fields all");
    assertThat(texts(evaluate("run", 0, 1).get("omittedArrays"))).containsExactly(name);
  }

  @Test
  void framesThatAreNotStoredOrNotReadFailTheGate() throws IOException {
    fit(Sheet.plain(), " --frames :4");
    assertThat(evaluate("run", 0, 1).at("/boundCheck/otherFrames").asInt()).isEqualTo(5);
    assertThat(evaluate("run --frames :4", 0, 1).get("omittedParts").toString())
        .contains("leaves out 5");
  }

  @Test
  void aFileThatTheIndexDoesNotListFailsTheGateOfItsFolder() throws IOException {
    fit(Sheet.plain(), "");
    Files.copy(folder.resolve("run/run_0000.vtp"), folder.resolve("run/wall.vtp"));
    evaluate("run/run.pvd", 0, 0);
    assertThat(evaluate("run", 0, 1).get("omittedParts").toString()).contains("does not list");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --max-error displacement=1e-4"})
  void aFieldWithoutABoundFailsTheGate(String bound) throws IOException {
    Sheet.plain().write(folder.resolve("run"));
    Cli.succeed(folder, "fit run --out m.odm --modes 1" + FAST + bound);
    evaluate("run", 0, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.1%,rho=1e-3", "rho=1e-3,all=0.1%"})
  void oneBoundServesEveryFieldThatHasNone(String bounds) throws IOException {
    Sheet.full().write(folder.resolve("run"));
    Cli.succeed(folder, "fit run --out m.odm --fields all --max-error " + bounds + FAST);
    JsonNode fields = evaluate("run", 0, 0).get("reconstruction");
    assertThat(fields.at("/rho/bound").asDouble()).isEqualTo(1e-3);
    assertThat(fields.at("/stress/bound").asDouble()).isCloseTo(16e3, within(20.0));
  }

  @ParameterizedTest
  @CsvSource({"rho, ''", "velocity, ''", "rho, ' --from run'"})
  void aValueThatIsNotANumberStaysSoAndItsParticleMovesOn(String name, String from)
      throws IOException {
    Sheet run =
        Sheet.plain()
            .each(
                step -> {
                  step.put(Sheet.array("rho", 1, (i, c) -> 1000 + 5 * step.time() * i));
                  step.add(
                      name, 7 * step.get(name).components(), step.time() > 0.25 ? Double.NaN : 0);
                });
    fit(run, ",rho=0.1 --fields rho --modes 1");
    evaluate("run", 0, 0);
    Cli.succeed(folder, "reconstruct m.odm --out again" + from);
    for (int j = 0; j < Sheet.FRAMES; j++) {
      Frame frame = Sheet.read(folder.resolve("again"), j);
      assertThat(frame.points().toDoubles())
          .containsExactly(run.steps.get(j).get("Points").toDoubles(), within(1e-4));
      DataArray values = frame.pointArray(name).orElseThrow();
      assertThat(Double.isNaN(values.getDouble(7 * values.components()))).isEqualTo(j > 2);
    }
    for (String input : List.of("run", "m.odm")) {
      JsonNode found =
          Cli.succeed(folder, "measure " + input + " --times last --json").json().get("quantities");
      assertThat(found.at("/total.mass/0").asDouble()).isEqualTo(240);
      assertThat(found.at("/total.velocity.x/0").asDouble()).isCloseTo(0.3, within(2e-3));
      assertThat(found.at("/total.rho.max/0").asDouble()).isCloseTo(1476, within(0.1));
    }
  }

  @Test
  void theValuesOfErodedParticlesAreALossUnlessTheyAreFitted() throws IOException {
    Sheet run =
        Sheet.plain()
            .each(
                step ->
                    step.put(
                        DataArray.of(
                            "eroded",
                            1,
                            IntStream.range(0, 120)
                                .map(i -> i < 5 && step.time() > 0.45 ? 1 : 0)
                                .toArray())));
    fit(run, "");
    assertThat(evaluate("run", 0, 1).get("omittedParts").toString()).contains("--erosion none");
    Cli.succeed(folder, FIT + ",0.1% --erosion none --fields all");
    evaluate("run", 0, 0);
  }

  @Test
  void aVelocityInColumnsAndAMotionInAnArrayAreCompared() throws IOException {
    double[] rest = Sheet.plain().steps.get(0).get("Points").toDoubles();
    Supplier<Sheet> make =
        () ->
            Sheet.plain()
                .each(
                    step -> {
                      double[] points = step.get("Points").toDoubles();
                      double[] velocity = step.arrays().remove("velocity").toDoubles();
                      step.put(
                          Sheet.array("disp", 3, (i, c) -> points[3 * i + c] - rest[3 * i + c]));
                      step.put(Sheet.array("vx", 1, (i, c) -> velocity[3 * i]));
                      step.put(Sheet.array("vy", 1, (i, c) -> velocity[3 * i + 1]));
                      step.put(DataArray.of("Points", 3, rest.clone()));
                    });
    fit(make.get(), "");
    evaluate("run", 0, 0);
    for (String name : List.of("vy", "disp", "Points")) {
      Sheet other = make.get();
      other.steps.get(5).add(name, 31, 0.01);
      other.write(folder.resolve("other"));
      evaluate("other", 1, 1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"images.dump", "scaled.dump.gz", "unwrapped.lammpstrj"})
  void aPeriodicRunPasses(String file) throws IOException {
    Files.copy(Path.of("../test-data/formats/lammps", file), folder.resolve(file));
    Cli.succeed(folder, "fit " + file + " --out m.odm --fields all --max-error 0.1%" + FAST);
    evaluate(file, 0, 0);
  }

  @Test
  void eachOfSeveralRunsIsComparedWithItsOwnFrames() throws IOException {
    Sheet.plain().write(folder.resolve("a"));
    Sheet.plain()
        .each(
            step ->
                IntStream.range(0, 120)
                    .forEach(i -> step.add("Points", 3 * i + 1, 0.01 * step.time())))
        .write(folder.resolve("b"));
    Cli.succeed(folder, "fit a b --out m.odm --max-error 1e-4" + FAST);
    evaluate("a", 0, 0);
    evaluate("b", 0, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --frames 3:", " --times 0.25,0.5"})
  void theModelsOwnRunIsProjectedWithItsCorrections(String options) throws IOException {
    var noise = new Random(1);
    Sheet run =
        Sheet.plain()
            .each(
                step ->
                    IntStream.range(0, 360)
                        .forEach(
                            i ->
                                step.add(
                                    "Points",
                                    i,
                                    step.time() > 0 ? 2e-3 * noise.nextGaussian() : 0)));
    fit(run, " --modes 2");
    Cli.succeed(folder, "reconstruct m.odm --from run --out again" + options);
    Frame frame =
        Sheet.read(
            folder.resolve("again"), options.isEmpty() ? 5 : options.contains("frames") ? 2 : 1);
    assertThat(frame.points().toDoubles())
        .containsExactly(run.steps.get(5).get("Points").toDoubles(), within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({
    "'--times 0.05,0.45,0.75', 101",
    "'--from run --times 0.05,0.45,0.75', 101",
    "--from run, 111100111"
  })
  void everyFrameSaysWhoIsAbsent(String options, String alive) throws IOException {
    fit(
        Sheet.plain()
            .each(
                step ->
                    step.add("Points", 21, Math.abs(step.time() - 0.45) < 0.1 ? Double.NaN : 0)),
        "");
    Cli.succeed(folder, "reconstruct m.odm --out again " + options);
    assertThat(
            IntStream.range(0, alive.length())
                .mapToObj(
                    j ->
                        Long.toString(
                            Sheet.read(folder.resolve("again"), j)
                                .pointArray("alive")
                                .orElseThrow()
                                .getLong(7)))
                .collect(Collectors.joining()))
        .isEqualTo(alive);
  }

  @Test
  void strictFailsWhereDtReplacedTheTimesOfTheFiles() throws IOException {
    Files.createDirectory(folder.resolve("run"));
    for (int j = 0; j < 5; j++) {
      Files.writeString(
          folder.resolve("run/f" + j + ".csv"),
          "time,x,y\n%d,0,0\n%1$d,1,0\n%1$d,0,1\n%1$d,1,1.0%1$d\n".formatted(j));
    }
    for (int dt = 1; dt <= 2; dt++) {
      Cli.succeed(folder, "fit run --out m.odm --overwrite --max-error 0.1% --dt " + dt + FAST);
      assertThat(
              evaluate("run --dt " + dt, 0, dt - 1)
                  .path("omittedParts")
                  .toString()
                  .contains("--dt"))
          .isEqualTo(dt == 2);
    }
  }
}
