package org.onlydense.plugin.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.plugin.Cli;

/** The model commands on a travelling wave that is stored on fixed grids. */
class FixedGridTest {
  private static final String FIT = " --fields u,v,flux --basis kernel --steps 20";
  private static final int SIDE = 12;

  @TempDir static Path folder;

  /** Components 0 and 4 are the scalars u and v; 1 to 3 are the vector flux. */
  private static double wave(int component, double x, double y, double time) {
    return Math.sin(4 * x + 2 * y - 0.3 * time + component);
  }

  private static String array(String name, int width, int count, IntFunction<Double> value) {
    return "<DataArray type='Float64' Name='%s' NumberOfComponents='%d' format='ascii'>%s</DataArray>"
        .formatted(
            name,
            width,
            IntStream.range(0, width * count)
                .mapToObj(i -> value.apply(i).toString())
                .collect(Collectors.joining(" ")));
  }

  private static String frame(String ending, int side, double time) {
    int count = side * side;
    double step = 1.0 / (side - 1);
    IntFunction<Double> x = i -> i % side * step;
    IntFunction<Double> y = i -> step * Math.floorDiv(i, side);
    String values =
        array("u", 1, count, i -> wave(0, x.apply(i), y.apply(i), time))
            + array("v", 1, count, i -> wave(4, x.apply(i), y.apply(i), time))
            + array("flux", 3, count, i -> wave(1 + i % 3, x.apply(i / 3), y.apply(i / 3), time));
    String points =
        "<Points>"
            + array("Points", 3, count, i -> i % 3 == 2 ? 0 : (i % 3 == 0 ? x : y).apply(i / 3))
            + "</Points>";
    String axes =
        "<Coordinates>"
            + array("x", 1, side, x)
            + array("y", 1, side, x)
            + array("z", 1, 1, x)
            + "</Coordinates>";
    String extent = "Extent='0 %d 0 %d 0 0'".formatted(side - 1, side - 1);
    String whole = "Whole" + extent;
    List<String> parts =
        switch (ending) {
          case "vti" ->
              List.of(
                  "ImageData",
                  whole + " Origin='0 0 0' Spacing='" + step + " " + step + " 1'",
                  extent,
                  "");
          case "vtr" -> List.of("RectilinearGrid", whole, extent, axes);
          case "vts" -> List.of("StructuredGrid", whole, extent, points);
          default -> List.of("PolyData", "", "NumberOfPoints='" + count + "'", points);
        };
    return "<VTKFile type='%1$s' version='1.0'><%1$s %2$s><Piece %3$s><PointData>%5$s</PointData>%4$s</Piece></%1$s></VTKFile>"
        .formatted(parts.get(0), parts.get(1), parts.get(2), parts.get(3), values);
  }

  private static void write(String name, String ending, int side, int first, int end)
      throws IOException {
    Path run = Files.createDirectories(folder.resolve(name));
    var index = new StringBuilder("<VTKFile type='Collection'><Collection>");
    for (int time = first; time < end; time++) {
      Files.writeString(run.resolve(time + "." + ending), frame(ending, side, time));
      index.append("<DataSet timestep='%d' file='%d.%s'/>".formatted(time, time, ending));
    }
    Files.writeString(run.resolve("run.pvd"), index + "</Collection></VTKFile>");
  }

  private static ParticleRun open(String name) {
    return ParticleRun.open(folder.resolve(name + "/run.pvd").toString(), ReadOptions.defaults());
  }

  private static void assertEndsWithTheWave(String name, int side, double time) {
    try (ParticleRun run = open(name)) {
      assertThat(run.particles()).isEqualTo(side * side);
      assertThat(run.times()).endsWith(time);
      var last = run.read(run.frames() - 1, List.of("u", "v", "flux"));
      double[] xyz = run.reference();
      for (int i = 0; i < run.particles(); i++) {
        for (int c = 0; c < 5; c++) {
          double value =
              c % 4 == 0 ? last.field(c == 0 ? "u" : "v")[i] : last.field("flux")[3 * i + c - 1];
          assertThat(value).isCloseTo(wave(c, xyz[3 * i], xyz[3 * i + 1], time), within(2e-3));
        }
      }
    }
  }

  @BeforeAll
  static void fit() throws IOException {
    write("coarse", "vti", SIDE, 0, 24);
    write("fine", "vti", 19, 0, 1);
    write("fine", "vtp", 19, 0, 1);
    Cli.succeed(folder, "fit coarse/run.pvd --out m.odm" + FIT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"vti", "vtr", "vts", "vtp"})
  void runWritesEverySeries(String ending) throws IOException {
    write(ending, ending, SIDE, 0, 24);
    Cli result = Cli.succeed(folder, "run " + ending + "/run.pvd --out all-" + ending + FIT);
    assertThat(result.out()).contains("kernel basis");
    assertEndsWithTheWave("all-" + ending + "/reconstructed", SIDE, 23);
    try (ParticleRun forecast = open("all-" + ending + "/forecast")) {
      assertThat(forecast.moves()).isFalse();
      assertEndsWithTheWave(
          "all-" + ending + "/forecast", SIDE, forecast.times()[forecast.frames() - 1]);
    }
    assertThat(folder.resolve("all-" + ending + "/modes/run.pvd")).exists();
  }

  @ParameterizedTest
  @ValueSource(strings = {"vti", "vtp"})
  void forecastsFromOneFrameOntoAFinerGrid(String ending) throws IOException {
    write("one-" + ending, ending, SIDE, 100, 101);
    Cli.succeed(
        folder,
        "forecast m.odm --from one-%1$s/run.pvd --at fine/0.%1$s --times 105,110 --out f-%1$s"
            .formatted(ending));
    assertEndsWithTheWave("f-" + ending, 19, 110);
  }

  @Test
  void reconstructsAndEvaluatesARunOnAnotherGrid() throws IOException {
    write("other", "vtr", 7, 50, 54);
    Cli.succeed(folder, "reconstruct m.odm --from other/run.pvd --out r");
    assertEndsWithTheWave("r", 7, 53);
    JsonNode scores = Cli.succeed(folder, "evaluate m.odm other/run.pvd --json").json();
    assertThat(scores.findValues("mse"))
        .isNotEmpty()
        .first()
        .matches(mse -> mse.asDouble(1) < 1e-6);
  }

  @Test
  void writesTheTwoModesOfAWave() {
    Cli.succeed(folder, "modes m.odm --at fine/0.vti --out modes");
    try (ParticleRun modes = open("modes")) {
      assertThat(modes.frames()).isEqualTo(2);
      assertThat(modes.particles()).isEqualTo(19 * 19);
    }
  }

  @ParameterizedTest
  @CsvSource({"auto, kriged-pod", "kriged-pod, kriged-pod", "grid, grid"})
  void otherBasesServeToo(String basis, String name) {
    String line =
        "run coarse/run.pvd --fields u --steps 20 --basis %s --out %s".formatted(basis, basis);
    assertThat(Cli.succeed(folder, line).out()).contains(name + " basis");
    try (ParticleRun forecast = open(basis + "/forecast")) {
      int last = forecast.frames() - 1;
      assertThat((double) forecast.read(last, List.of("u")).field("u")[0])
          .isCloseTo(wave(0, 0, 0, forecast.times()[last]), within(0.02));
    }
  }

  @Test
  void asksForFields() {
    Cli result = Cli.run(folder, "fit coarse/run.pvd --out none.odm");
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains("--fields", "u, v, flux");
  }
}
