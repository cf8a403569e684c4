package org.onlydense.workflow.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.io.Frame;
import org.onlydense.io.JsonFiles;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.plugin.Cli;
import org.onlydense.rom.math.Vectors;

/**
 * A study of runs that differ in shape, resolution, frame times and length, through the commands.
 */
class StudyTest {
  private static final Strikes UNSEEN = new Strikes(1.45, 1.05, 0.25, 0.15, 2);
  private static final String DESIGN =
      " --param speed=1.45 --param thickness=1.05 --param nose=0.25";
  private static final int RUNS = 12;

  @TempDir static Path folder;
  private static JsonNode report;

  @BeforeAll
  static void fit() throws IOException {
    var table = new StringBuilder("input,speed,thickness,nose\n");
    for (int r = 0; r < RUNS; r++) {
      var run =
          new Strikes(
              1 + r / 11.0,
              0.6 + 0.8 * (5 * r % RUNS) / 11,
              -0.5 + (7 * r + 3) % 13 / 12.0,
              r % 2 == 0 ? 0.2 : 0.16,
              2);
      run.write(folder.resolve("r" + r), 9 + r % 3, r % 4 == 1 ? 0.8 : 1);
      table.append("r" + r + "," + run.speed() + "," + run.thickness() + "," + run.nose() + "\n");
    }
    Files.writeString(folder.resolve("study.csv"), table);
    UNSEEN.write(folder.resolve("first"), 1, 0);
    Cli.succeed(folder, "run study.csv --out out --fields heat");
    report = JsonFiles.read(folder.resolve("out/report.json"));
  }

  private static Frame frame(String series, int index) {
    try (ParticleRun run =
        ParticleRun.examine(
            folder.resolve(series + "/run.pvd").toString(), ReadOptions.defaults())) {
      return run.raw(index);
    }
  }

  private static double[] array(Frame frame, String name) {
    return frame.pointArrays().stream()
        .filter(array -> array.name().equals(name))
        .findFirst()
        .orElseThrow()
        .toDoubles();
  }

  private static double error(Strikes design, Frame frame, double time) {
    return Vectors.norm(design.misses(frame, time)) / design.size(time);
  }

  @Test
  void predictsAnUnseenDesignAtItsOwnParticlesInTheirOrder() {
    assertThat(
            Cli.succeed(
                    folder, "forecast out/model.odm --out own --times 0,0.95 --at first" + DESIGN)
                .err())
        .doesNotContain("outside");
    Frame last = frame("own", 1);
    assertThat(error(UNSEEN, last, 0.95)).isLessThan(0.03);
    for (String name : List.of("id", "material", "mass")) {
      assertThat(array(last, name)).isEqualTo(array(frame("first", 0), name));
    }
    double[] heat = UNSEEN.particles().stream().mapToDouble(p -> UNSEEN.heat(p, 0.95)).toArray();
    assertThat(Vectors.norm(Vectors.plus(array(last, "heat"), -1, heat)))
        .isLessThan(0.03 * Vectors.norm(heat));
  }

  /** A body's particles err together, so one design is only a draw or two. */
  @Test
  void theUncertaintyCoversMostErrorsOfUnseenDesigns() throws IOException {
    var random = new Random(0);
    var covered = new DoubleSummaryStatistics();
    for (int k = 0; k < 12; k++) {
      Strikes design =
          k == 0
              ? UNSEEN
              : new Strikes(
                  1 + random.nextDouble(),
                  0.6 + 0.8 * random.nextDouble(),
                  random.nextDouble() - 0.5,
                  0.15,
                  2);
      design.write(folder.resolve("start" + k), 1, 0);
      Cli.succeed(
          folder,
          "forecast out/model.odm --out covered --times 0.95 --at start%d --param speed=%s --param thickness=%s --param nose=%s"
              .formatted(k, design.speed(), design.thickness(), design.nose()));
      Frame last = frame("covered", 0);
      double[] misses = design.misses(last, 0.95);
      double[] radii = array(last, "uncertainty");
      IntStream.range(0, misses.length).forEach(i -> covered.accept(misses[i] <= radii[i] ? 1 : 0));
    }
    assertThat(covered.getAverage()).isGreaterThan(0.75);
  }

  @Test
  void predictsTheShapeAndTheMassOfEachBody() {
    Cli.succeed(folder, "forecast out/model.odm --out shape --times 0" + DESIGN);
    assertShape(UNSEEN, frame("shape", 0));
    Cli.succeed(folder, "reconstruct out/model.odm --out fitted --run 1 --times 0");
    assertShape(Strikes.of(1, 0.6, -0.25), frame("fitted", 0));
  }

  private static void assertShape(Strikes design, Frame frame) {
    double[] xyz = frame.points().toDoubles();
    double[] material = array(frame, "material");
    double[] mass = array(frame, "mass");
    double[] totals = new double[3];
    double[] reach = new double[3];
    for (int i = 0; i < mass.length; i++) {
      int body = (int) material[i];
      double x = xyz[3 * i];
      double y = xyz[3 * i + 1];
      totals[body] += mass[i];
      reach[body] =
          Math.max(
              reach[body],
              body == 1
                  ? Math.abs(2 * x / design.thickness() - 1)
                  : Math.hypot(x + 2 + design.nose() * y * y, y));
    }
    for (int body = 1; body <= 2; body++) {
      assertThat(totals[body]).isCloseTo(design.mass(body), withinPercentage(0.5));
      assertThat(reach[body]).isBetween(0.8, 1.0);
    }
  }

  @Test
  void uncertaintyGrowsAwayFromTheRunsAndLeavingTheirRangeIsWarnedOf() {
    Cli.succeed(folder, "forecast out/model.odm --out near --times 0.7" + DESIGN);
    assertThat(
            Cli.succeed(
                    folder,
                    "forecast out/model.odm --out far --extrapolate --times 0.7,3"
                        + DESIGN.replace("1.45", "3"))
                .err())
        .contains("speed=3", "outside the fitted range", "ballistic");
    assertThat(Vectors.norm(array(frame("far", 0), "uncertainty")))
        .isGreaterThan(2 * Vectors.norm(array(frame("near", 0), "uncertainty")));
  }

  @Test
  void continuesARunOfANewShapeAndEstimatesItsParameters() throws IOException {
    UNSEEN.write(folder.resolve("begun"), 5, 0.4);
    String notes =
        Cli.succeed(folder, "forecast out/model.odm --out rest --from begun --times 0.4,0.9").err();
    Map.of("speed", 1.45, "thickness", 1.05, "nose", 0.25)
        .forEach(
            (name, value) ->
                assertThat(
                        Double.parseDouble(
                            notes.replaceAll("(?s).*suggest " + name + "=(\\S+).*", "$1")))
                    .isCloseTo(value, within(0.05)));
    // A continued run is in the order of its ids, which here is that of its files reversed.
    int count = UNSEEN.particles().size();
    int[] reversed = IntStream.range(0, count).map(i -> count - 1 - i).toArray();
    IntFunction<Frame> written =
        j -> Frame.of(frame("rest", j).points().select(reversed), List.of(), List.of());
    assertThat(error(UNSEEN, written.apply(0), 0.4)).isLessThan(1e-5);
    assertThat(error(UNSEEN, written.apply(1), 0.9)).isLessThan(0.02);
    assertThat(
            Cli.succeed(folder, "evaluate out/model.odm begun --json")
                .json()
                .at("/reconstruction/displacement/r2")
                .asDouble())
        .isGreaterThan(0.99);
  }

  @Test
  void warnsIfTheParticlesAreNotThoseOfTheParameters() {
    assertThat(
            Cli.succeed(
                    folder,
                    "forecast out/model.odm --out wrong --times 0 --at first"
                        + DESIGN.replace("1.05", "0.6"))
                .err())
        .contains("'material 1' is not the shape");
  }

  @Test
  void theReportShowsEveryLeftOutRun() throws IOException {
    JsonNode study = report.get("study");
    assertThat(study.get("error").asDouble())
        .isLessThan(0.05)
        .isLessThan(study.get("nearestRunError").asDouble() / 3);

    assertThat(study.get("leftOut"))
        .hasSize(RUNS)
        .allMatch(run -> run.get("misfit").asDouble() == 0);
    assertThat(Jsoup.parse(folder.resolve("out/report.html")).select("img[alt$=predicted]"))
        .hasSize(RUNS);
  }

  @Test
  void theReportLeadsWithItsRunsAndUnseenDesignsAndFoldsTheReconstructionAway() throws IOException {
    var page = Jsoup.parse(folder.resolve("out/report.html"));
    assertThat(page.select("#grades .verdicts h2").eachText())
        .startsWith("New designs", "Quantities")
        .doesNotContain("Reconstruction");
    assertThat(page.select("body > h2").eachText())
        .startsWith(
            "What each run did",
            "Unseen designs beside their simulations",
            "Quantities across the study");
    assertThat(page.select("body > .sheet img[alt$=predicted]")).hasSize(3);
    assertThat(page.select("#basis:not([open]) .verdicts h2").eachText())
        .containsExactly("Reconstruction", "Unseen frames");
  }

  @Test
  void aThreeDimensionalStudyIsAsGoodFromReducedRunsAndWithANetwork() throws IOException {
    var table = new StringBuilder("input,thickness\n");
    for (int r = 0; r < 4; r++) {
      new Strikes(1, 0.8 + 0.3 * r, 0.2, 0.4, 3).write(folder.resolve("solid" + r), 9, 1);
      Cli.succeed(
          folder, "fit solid" + r + " --out solid" + r + ".odm --basis pod --dynamics linear");
      table.append("solid" + r + ".odm," + (0.8 + 0.3 * r) + "\n");
    }
    Files.writeString(folder.resolve("reduced.csv"), table);
    Files.writeString(folder.resolve("frames.csv"), table.toString().replace(".odm", ""));
    var unseen = new Strikes(1, 1.25, 0.2, 0.4, 3);
    unseen.write(folder.resolve("solid"), 1, 0);
    for (String fit :
        List.of("frames.csv", "reduced.csv", "frames.csv --basis siren --steps 300 --modes 8")) {
      Cli.succeed(folder, "fit --out solid.odm " + fit);
      Cli.succeed(
          folder, "forecast solid.odm --out solids --times 1 --at solid --param thickness=1.25");
      assertThat(error(unseen, frame("solids", 0), 1))
          .as(fit)
          .isLessThan(fit.contains("siren") ? 0.05 : 0.02);
    }
  }

  @Test
  void aMissingOrExtraBodyIsRefusedByName() throws IOException {
    UNSEEN.write(folder.resolve("bare"), 5, 1, p -> p.material() == 1);
    Files.writeString(folder.resolve("missing.csv"), "input,speed\nr0,1\nbare,2\n");
    Files.writeString(folder.resolve("extra.csv"), "input,speed\nbare,1\nr0,2\n");
    Cli missing = Cli.run(folder, "fit missing.csv --out x.odm");
    assertThat(missing.code()).isEqualTo(2);
    assertThat(missing.err()).contains("bare: it is missing 'material 2'");
    assertThat(Cli.run(folder, "fit extra.csv --out x.odm").err())
        .contains("r0: it has the extra body 'material 2'");
    assertThat(Cli.run(folder, "forecast out/model.odm --out x --at bare" + DESIGN).err())
        .contains("missing 'material 2'");
  }

  @Test
  void aRunThatDoesNotFitTheCommonShapeIsNamed() throws IOException {
    Strikes.of(1.2, 1, 0)
        .write(
            folder.resolve("slotted"),
            9,
            1,
            p -> p.material() == 2 || Math.abs(Math.abs(p.y()) - 1.5) > 0.5);
    Files.writeString(
        folder.resolve("slotted.csv"), "input,speed\nr1,1.09\nslotted,1.2\nr3,1.27\nr5,1.45\n");
    assertThat(Cli.succeed(folder, "fit slotted.csv --out x.odm").err())
        .contains("slotted: material 1 does not fit the common shape");
  }
}
