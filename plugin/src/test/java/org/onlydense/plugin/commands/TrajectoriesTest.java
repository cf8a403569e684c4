package org.onlydense.plugin.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.io.Connectivity;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.plugin.Cli;
import org.onlydense.rom.math.Vectors;

/** Paths, gauges, modes and meshes, on a sheet whose motion and fields are known in closed form. */
class TrajectoriesTest {
  private static final int SIDE = 8;
  private static final int FRAMES = 13;
  private static final String FAST = " --dynamics linear --holdout none --fields all";
  @TempDir static Path folder;

  /** A pulse that passes each column of particles in one frame, on a suction of -1. */
  private static double pressure(int i, int frame, double speed) {
    return frame == i % SIDE + 2 ? speed * (100 + i) : -1;
  }

  private static double[] position(int i, double time, double speed) {
    return Runs.position(SIDE, i, time, speed);
  }

  /**
   * Ids start at 100. The last particle leaves after frame 5, and the one before misses frame 4.
   */
  private static void write(String name, double speed, boolean losses) throws IOException {
    Files.createDirectories(folder.resolve(name));
    for (int j = 0; j < FRAMES; j++) {
      var text = new StringBuilder("time,id,x,y,z,pressure\n");
      List<Integer> order = new ArrayList<>(IntStream.range(0, SIDE * SIDE).boxed().toList());
      Collections.shuffle(order, new Random(j));
      for (int i : order) {
        double[] at = position(i, j, speed);
        if (!losses || !((i == 63 && j > 5) || (i == 62 && j == 4))) {
          text.append(
              "%d,%d,%s,%s,0,%s\n".formatted(j, 100 + i, at[0], at[1], pressure(i, j, speed)));
        }
      }
      Files.writeString(folder.resolve(name + "/p_" + j + ".csv"), text);
    }
  }

  @BeforeAll
  static void simulate() throws IOException {
    write("run", 1, false);
    write("lossy", 1, true);
    Cli.succeed(folder, "fit run --out m.odm --basis kernel --gauge 0.31,0.19,0" + FAST);
  }

  private static List<Map<String, Double>> table(String file) throws IOException {
    List<String[]> rows =
        Files.readAllLines(folder.resolve(file)).stream().map(line -> line.split(",", -1)).toList();
    return rows.stream()
        .skip(1)
        .map(
            row ->
                IntStream.range(0, row.length)
                    .boxed()
                    .collect(
                        Collectors.toMap(
                            c -> rows.get(0)[c],
                            c -> row[c].isEmpty() ? Double.NaN : Double.parseDouble(row[c]))))
        .toList();
  }

  private static Connectivity cells(String file) {
    try (ParticleRun run =
        ParticleRun.examine(
            folder.resolve(file).toString(), ReadOptions.defaults().withId(ReadOptions.NONE))) {
      return run.cells(lost -> {});
    }
  }

  @Test
  void theHistoriesOfFilesAreTheirValuesAndAPathBreaksWhereItsParticleIsAbsent()
      throws IOException {
    Cli.succeed(folder, "track lossy --allow-jumps --ids 163,162 --gauge 0.31,0.19,0 --out t1");
    List<Map<String, Double>> rows = table("t1/histories.csv");
    assertThat(rows).hasSize(6 + 12 + 13);
    assertThat(rows.stream().map(row -> row.get("id")).distinct())
        .containsExactly(163.0, 162.0, 110.0);
    for (Map<String, Double> row : rows) {
      int i = row.get("id").intValue() - 100;
      assertThat(new double[] {row.get("x"), row.get("y"), row.get("z")})
          .containsExactly(position(i, row.get("time"), 1), within(1e-7));
      assertThat(row.get("pressure")).isEqualTo(pressure(i, row.get("time").intValue(), 1));
    }
    assertThat(cells("t1/paths.vtp").ends()).containsExactly(6, 10, 18, 31);
    assertThat(folder.resolve("t1/histories.html")).content().contains("id 110");
  }

  @Test
  void aTrackAndASeriesGoOnWithTheFramesThatForecastWrites() throws IOException {
    Cli.succeed(folder, "forecast m.odm --until 15 --out later");
    Cli.succeed(folder, "reconstruct m.odm --until 15 --format vtkhdf --out both");
    Cli.succeed(folder, "track m.odm --sample 5 --until 15 --out t2");
    assertThat(Runs.times(folder.resolve("both")))
        .containsExactly(IntStream.rangeClosed(0, 15).asDoubleStream().toArray());
    double[] last = Runs.frame(folder.resolve("later"), 2).points().toDoubles();
    assertThat(Runs.frame(folder.resolve("both"), 15).points().toDoubles()).containsExactly(last);
    assertThat(table("t2/histories.csv"))
        .hasSize(5 * 16)
        .allSatisfy(row -> assertThat(row.get("predicted")).isEqualTo(row.get("time") > 12 ? 1 : 0))
        .filteredOn(row -> row.get("time") == 15)
        .allSatisfy(
            row ->
                assertThat(row.get("y"))
                    .isCloseTo(last[3 * (row.get("id").intValue() - 100) + 1], within(1e-7)));
  }

  @Test
  void aRangeHasTheTimesThatOneWouldType() throws IOException {
    Cli.succeed(folder, "reconstruct m.odm --times 0:0.3:0.1,11:14.5:1.5 --out range");
    assertThat(Runs.times(folder.resolve("range"))).containsExactly(0, 0.1, 0.2, 0.3, 11, 12.5, 14);
    assertThat(
            Cli.succeed(folder, "measure run --times 2:8:3 --json").json().get("times").toString())
        .isEqualTo("[2,5,8]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "reconstruct m.odm --times 3:1:1|A:B:STEP",
        "reconstruct m.odm --times 0:1:1e-9|A:B:STEP",
        "forecast m.odm --times 13:14|A:B:STEP",
        "reconstruct m.odm --times 14|outside the run",
        "reconstruct m.odm --until -1|outside the run",
        "reconstruct m.odm --times 9 --until 8|after --until",
        "track run|choose the particles",
        "track run --ids 7|from 100 to 163",
        "track run --ids 1.5|whole numbers",
        "track run --gauge 1,2|X,Y,Z",
        "track run --gauge 3,3,0|no particle that starts near",
        "track run --sample 1 --until 20|needs a model"
      })
  void badRequestsAreRefused(String line, String why) {
    Cli result = Cli.run(folder, line + " --out refused");
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains(why);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"run --gauge 0.31,0.19,0", "run --symmetry x=0 --gauge -0.31,0.19,0", "m.odm"})
  void aGaugeSeesAPeakBetweenTheMeasuredTimes(String input) throws IOException {
    JsonNode found =
        Cli.succeed(folder, "measure " + input + " --times 0,12 --json").json().get("quantities");
    assertThat(found.get("gauge1.pressure.peak").get(0).asDouble()).isLessThan(10);
    assertThat(found.get("gauge1.pressure.peak").get(1).asDouble()).isEqualTo(110);
    assertThat(found.get("gauge1.pressure.trough").get(1).asDouble()).isEqualTo(-1);
  }

  @Test
  void aGaugeInNoMaterialHasNoValue() throws IOException {
    Cli result = Cli.succeed(folder, "measure run --gauge 0.5,0.5,1 --times last --json");
    assertThat(result.json().at("/quantities/gauge1.pressure.peak/0").isNull()).isTrue();
    assertThat(result.err()).contains("no particle starts near gauge1");
  }

  @Test
  void aStudyPredictsAndLimitsAPeakAndTracksADesign() throws IOException {
    var study = new StringBuilder("input,speed\n");
    for (int speed = 1; speed <= 5; speed++) {
      write("s" + speed, speed, false);
      study.append("s%d,%<d\n".formatted(speed));
    }
    Files.writeString(folder.resolve("study.csv"), study);
    Cli.succeed(folder, "fit study.csv --out s.odm --basis pod --fields all --gauge 0.31,0.19,0");
    assertThat(
            Cli.succeed(
                    folder,
                    "optimize s.odm --maximize speed --limit gauge1.pressure.peak<=385 --json")
                .json()
                .at("/params/speed")
                .asDouble())
        .isCloseTo(3.5, within(0.1));
    assertThat(
            Cli.succeed(folder, "limit s.odm --fails gauge1.pressure.peak>385 --find speed --json")
                .json()
                .at("/points/0/value")
                .asDouble())
        .isCloseTo(3.5, within(0.1));
    assertThat(
            Cli.succeed(folder, "measure s.odm --param speed=2.5 --json")
                .json()
                .at("/fromRuns/gauge1.pressure.peak/value")
                .asDouble())
        .isCloseTo(275, within(3.0));
    Cli.succeed(folder, "track s.odm --param speed=2.5 --ids 163 --times 12 --out t3");
    assertThat(table("t3/histories.csv").get(0).get("x"))
        .isCloseTo(position(63, 12, 2.5)[0], within(0.01));
  }

  @Test
  void aModesShareIsThatOfTheFieldsOwnMeanSquare() throws IOException {
    Cli.succeed(folder, "fit run --out few.odm --basis pod --modes 2" + FAST);
    Cli.succeed(folder, "modes few.odm --out modes");
    double[] mode =
        Runs.frame(folder.resolve("modes"), 1)
            .pointArray("pressure_mode")
            .orElseThrow()
            .toDoubles();
    double held = 0;
    double all = 0;
    for (int j = 0; j < FRAMES; j++) {
      int frame = j;
      double[] truth =
          IntStream.range(0, mode.length).mapToDouble(i -> pressure(i, frame, 1)).toArray();
      double coefficient = Vectors.dot(truth, mode) / mode.length;
      assertThat(table("modes/coefficients.csv").get(j).get("pressure.2"))
          .isCloseTo(coefficient, within(0.05));
      held += coefficient * coefficient;
      all += Vectors.dot(truth, truth) / mode.length;
    }
    assertThat(table("modes/shares.csv").get(1).get("pressure"))
        .isCloseTo(held / all, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "vtp|POLYDATA|LINES 1 3 2 0 4 POLYGONS 2 9 3 0 1 2 4 0 2 3 1|3 5 9",
            "vtk|POLYDATA|POLYGONS 1 4 3 0 1 2 TRIANGLE_STRIPS 1 5 4 1 2 3 4|5 6",
        "vtp|UNSTRUCTURED_GRID|CELLS 2 9 4 0 1 2 3 3 2 3 4 CELL_TYPES 2 10 5|10 5",
            "vtkhdf|UNSTRUCTURED_GRID|CELLS 2 9 4 0 1 2 3 3 2 3 4 CELL_TYPES 2 10 5|10 5"
      })
  void aMeshKeepsItsCellsThoughItsIdsReorderItsPoints(
      String format, String kind, String cells, String types) throws IOException {
    String name = format + kind;
    Files.writeString(
        folder.resolve(name + ".vtk"),
        "# vtk DataFile Version 3.0\nmesh\nASCII\nDATASET "
            + kind
            + "\nPOINTS 5 double\n.2 .2 0 .8 .2 0 .8 .8 0 .2 .8 0 .5 .5 0\n"
            + cells.replaceAll("([A-Z_]+ \\d+( \\d+(?= \\d+ \\d+ \\d))?) ", "\n$1\n")
            + "\nPOINT_DATA 5\nSCALARS id int\nLOOKUP_TABLE default\n4 3 2 1 0\n");
    Cli.succeed(
        folder,
        "reconstruct m.odm --times 0,12 --at %s.vtk --format %s --out %1$s"
            .formatted(name, format));
    Connectivity written = cells(name + "/run.pvd");
    assertThat(IntStream.range(0, written.size()).mapToObj(c -> String.valueOf(written.types()[c])))
        .containsExactly(types.split(" ", -1));
    assertThat(written.corners())
        .containsExactly(cells(name + ".vtk").renumbered(row -> 4 - row).corners());
  }
}
