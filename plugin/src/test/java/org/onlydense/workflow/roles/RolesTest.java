package org.onlydense.workflow.roles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.plugin.Cli;
import org.onlydense.rom.math.Vectors;

/** Folders in which a name, or a file's place, suggests the wrong meaning. */
class RolesTest {
  @TempDir Path folder;

  private JsonNode inspect() throws IOException {
    return Cli.succeed(folder, "inspect run --json").json();
  }

  private JsonNode measure(String words) throws IOException {
    return Cli.succeed(folder, "measure " + words + " --times last --json").json();
  }

  private static double value(JsonNode answer, String name) {
    JsonNode value = answer.get("quantities").get(name).get(0);
    return value.isNull() ? Double.NaN : value.asDouble();
  }

  private static void assertRight(JsonNode answer) {
    Flight.truth()
        .forEach(
            (name, truth) ->
                assertThat(value(answer, name)).as(name).isCloseTo(truth, withinPercentage(0.1)));
  }

  private static void assertUnknown(JsonNode answer, String name, String option) {
    assertThat(value(answer, name)).as(name).isNaN();
    assertThat(answer.get("last").get(name).toString()).contains(option);
  }

  private void write(Flight flight) throws IOException {
    flight.write(folder.resolve("run"));
  }

  private void write(String name, CharSequence text) throws IOException {
    Files.writeString(Files.createDirectories(folder.resolve("run")).resolve(name), text);
  }

  private JsonNode fitted() throws IOException {
    Cli.succeed(folder, "fit run --out m.odm --basis pod --dynamics linear");
    return measure("m.odm");
  }

  @Test
  void aDisplacementNamedUIsNoVelocity() throws IOException {
    write(Flight.usual().without("velocity").with("U", Flight::displacement));
    assertRight(measure("run"));
    assertThat(inspect().get("evidence").get("velocity").asText()).contains("is a displacement");
  }

  @Test
  void aVelocityShowsWhichArrayMovesFixedPoints() throws IOException {
    Flight flight = Flight.usual().with("U", Flight::displacement);
    flight.points = (i, t) -> Flight.start(i);
    write(flight);
    assertThat(inspect().get("displacement").asText()).isEqualTo("U");
    assertRight(measure("run"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eachBodyGetsItsVelocity(boolean ownArray) throws IOException {
    Flight flight =
        Flight.usual()
            .without("velocity")
            .with(
                "velocity_solid",
                (i, t) -> Flight.isHeavy(i) ? Flight.velocity(i, t) : new double[3]);
    write(
        ownArray
            ? flight.with(
                "velocity_liquid",
                (i, t) -> Flight.isHeavy(i) ? new double[3] : Flight.velocity(i, t))
            : flight);
    assertRight(measure("run"));
  }

  @Test
  void scalarsWithoutMeaningAreFoundAsTheVelocity() throws IOException {
    Flight flight = Flight.usual().without("velocity");
    IntStream.of(2, 0, 1)
        .forEach(axis -> flight.scalar("c" + (7 - axis), i -> Flight.velocity(i, 0)[axis]));
    write(flight);
    assertThat(Cli.succeed(folder, "inspect run").out()).contains("c7, c6, c5");
  }

  @Test
  void withoutAMassWhatNeedsItIsUnknown() throws IOException {
    write(Flight.usual().without("mass").scalar("w0", Flight::mass));
    for (JsonNode answer : List.of(measure("run"), fitted())) {
      Stream.of("total.mass", "total.kineticEnergy", "total.speed", "fragments.largest.mass")
          .forEach(name -> assertUnknown(answer, name, "--mass"));
      assertThat(value(answer, "body1.speed"))
          .isCloseTo(Flight.truth().get("body1.speed"), withinPercentage(0.1));
    }
    assertRight(measure("run --mass w0"));
    assertThat(value(measure("run --mass 0.5"), "total.mass")).isEqualTo(60);
    assertThat(Cli.run(folder, "measure run --mass velocity").err()).contains("is no mass");
  }

  @Test
  void densityTimesVolumeIsKeptByAFit() throws IOException {
    write(
        Flight.usual()
            .without("mass")
            .scalar("density", i -> 4 * Flight.mass(i))
            .scalar("volume", i -> 0.25));
    assertRight(fitted());
    Cli.succeed(
        folder,
        "fit run --out all.odm --basis pod --dynamics linear --fields all --max-error 0.001");
    Cli.succeed(folder, "evaluate all.odm run --strict");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, -0.3})
  void aFitKeepsAMassThatChanges(double change) throws IOException {
    write(
        Flight.usual()
            .with(
                "mass",
                (i, t) ->
                    new double[] {
                      Flight.mass(i) * (1 + (i < 9 ? change * (t / Flight.END - 1) : 0))
                    }));
    assertRight(fitted());
  }

  @Test
  void withoutTimesNoSpeedIsANumber() throws IOException {
    Flight flight = Flight.usual().without("velocity");
    flight.timed = false;
    write(flight);
    assertUnknown(measure("run"), "total.kineticEnergy", "--dt");
    assertUnknown(fitted(), "body1.speed", "--dt");
    assertRight(measure("run --dt " + Flight.DT));
  }

  private static String rows(String lead, double time, boolean ids, String mark) {
    return IntStream.range(0, Flight.SIZE)
        .mapToObj(
            i ->
                lead
                    + (ids ? i + mark : "")
                    + Flight.text(
                        Vectors.join(
                            Flight.position(i, time),
                            Flight.velocity(i, time),
                            new double[] {Flight.mass(i), Flight.isHeavy(i) ? 1 : 2}),
                        mark)
                    + "\n")
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource({"frame,false", "TimeStep,true", "k,false", "k,true", "'',true"})
  void aTableInWhichParticlesRecurHoldsFrames(String column, boolean ids) throws IOException {
    var table =
        new StringBuilder(
            (column.isEmpty() ? "" : column + ",")
                + (ids ? "id," : "")
                + "x,y,z,vx,vy,vz,mass,material\n");
    IntStream.range(0, Flight.FRAMES)
        .forEach(k -> table.append(rows(column.isEmpty() ? "" : k + ",", k * Flight.DT, ids, ",")));
    write("all.csv", table);
    assertRight(measure("run"));
  }

  @Test
  void theLayersOfALatticeAreNoFrames() throws IOException {
    write(
        "one.csv",
        "pressure,x,y,z\n"
            + IntStream.range(0, 60)
                .mapToObj(i -> i / 20 + "," + Flight.text(Flight.start(i), ",") + "\n")
                .collect(Collectors.joining()));
    assertThat(inspect().get("frames").asInt()).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"TimeStep [s];Np\n%s;120\n\n", "# time = %s\n", "Time;%s\n"})
  void aTimeAboveTheHeaderComesBeforeAnEstimate(String title) throws IOException {
    double[] times = {0, 0.02, 0.04, 0.06, 0.061};
    for (int k = 0; k < times.length; k++) {
      write(
          "p_" + k + ".csv",
          title.formatted(times[k])
              + "x;y;z;vx;vy;vz;mass;material\n"
              + rows("", times[k], false, ";"));
    }
    assertThat(inspect().get("times").get(4).asDouble()).isEqualTo(0.061);
  }

  @Test
  void particlesBelowAFixedMeshAreTheRun() throws IOException {
    Flight.usual().write(folder.resolve("run/lagrangian/cloud"));
    for (int k = 0; k < 3; k++) {
      write(
          "flow_" + k + ".vtk",
          "# vtk DataFile Version 3.0\nflow\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 3 float\n0 0 0 1 0 0 0 1 0\nCELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n5\n");
    }
    assertRight(measure("run"));
  }

  @Test
  void aSecondInjectorNumbersItsParcelsAnew() throws IOException {
    Flight flight =
        Flight.usual().scalar("id", i -> i % 60).scalar("source", i -> Math.floorDiv(i, 60));
    flight.rows =
        frame ->
            IntStream.range(0, frame < 4 ? 60 : Flight.SIZE)
                .map(i -> frame < 4 ? i : Flight.SIZE - 1 - i);
    write(flight);
    assertRight(measure("run"));
  }

  @ParameterizedTest
  @CsvSource({"active,120", "alive,100"})
  void particlesStuckToAWallHaveNotLeft(String flag, int particles) throws IOException {
    BiPredicate<Integer, Double> stuck = (i, t) -> i < 20 && t >= 0.1;
    var flight =
        new Flight()
            .with(flag, (i, t) -> new double[] {stuck.test(i, t) ? 0 : 1})
            .with("U", (i, t) -> new double[] {0, 0, stuck.test(i, t) ? 0 : -2});
    flight.points =
        (i, t) ->
            Vectors.plus(
                Flight.start(i),
                1,
                new double[] {0, 0, (i < 20 ? 0 : 1) - 2 * (stuck.test(i, t) ? 0.1 : t)});
    write(flight);
    assertThat(value(measure("run"), "total.particles")).isEqualTo(particles);
  }

  @Test
  void aBoxThatShrinksUnstatedIsRefused() throws IOException {
    double[] starts = new Random(1).doubles(3 * Flight.SIZE).toArray();
    Flight.Quantity scaled =
        (i, t) -> new double[] {starts[3 * i] + 3 * t, starts[3 * i + 1], starts[3 * i + 2]};
    var flight = new Flight().scalar("id", i -> i);
    flight.points = (i, t) -> Arrays.stream(scaled.at(i, t)).map(s -> s % 1 * (1 - t)).toArray();
    write(flight);
    assertThat(Cli.run(folder, "measure run").err()).contains("box changes");
  }

  @Test
  void roundingAloneGivesAFrameNoScore() throws IOException {
    var flight = new Flight();
    flight.points =
        (i, t) ->
            Arrays.stream(
                    Vectors.plus(Flight.start(i), Math.max(0, t - 0.07), Flight.velocity(i, t)))
                .map(x -> (float) (1.37 * x + 0.3 * t))
                .toArray();
    write(flight);
    Cli.succeed(folder, "fit run --out m.odm --basis pod --dynamics linear");
    assertThat(
            Cli.succeed(folder, "inspect m.odm --json")
                .json()
                .get("reconstruction")
                .findValue("r2")
                .asDouble())
        .isGreaterThan(0.999);
  }

  @Test
  void ringsHaveNoRadialMomentum() throws IOException {
    Flight.Quantity start = (i, t) -> new double[] {i % 10 + 0.5, Math.floorDiv(i, 10), 0};
    Flight.Quantity velocity = (i, t) -> new double[] {start.at(i, t)[0], -7, 0};
    var flight = new Flight().with("velocity", velocity).scalar("mass", i -> 3 * start.at(i, 0)[0]);
    flight.points = (i, t) -> Vectors.plus(start.at(i, t), t, velocity.at(i, t));
    write(flight);
    assertThat(value(measure("run"), "total.speed")).isCloseTo(7, withinPercentage(0.01));
    assertThat(value(measure("run --symmetry axis=y"), "total.mass")).isEqualTo(1800);
    assertThat(value(measure("run --symmetry none"), "total.speed")).isGreaterThan(9);
    assertThat(Cli.run(folder, "measure run --symmetry axis=z").code()).isEqualTo(2);
  }

  @Test
  void aQuarterIsNotTakenForTheWhole() throws IOException {
    IntPredicate rod = i -> i >= 100;
    Flight.Quantity velocity = (i, t) -> new double[] {rod.test(i) ? 2 : 0, 0, 0};
    var flight =
        new Flight()
            .with("velocity", velocity)
            .scalar("mass", i -> 1)
            .scalar("material", i -> rod.test(i) ? 2 : 1);
    flight.points =
        (i, t) ->
            rod.test(i)
                ? new double[] {2 * t - 2 - Math.floorDiv(i - 100, 4), i % 2 + 0.5, i / 2 % 2 + 0.5}
                : new double[] {0, i % 10 + 0.5, Math.floorDiv(i, 10) + 0.5};
    write(flight);
    JsonNode open = measure("run");
    assertUnknown(open, "total.kineticEnergy", "--symmetry y=0,z=0");
    assertThat(value(open, "body2.speed")).isEqualTo(2);
    assertThat(value(measure("run --symmetry y=0,z=0"), "total.kineticEnergy")).isEqualTo(160);
    assertThat(value(measure("run --symmetry none"), "total.kineticEnergy")).isEqualTo(40);
  }

  /** A strip of four quadrilaterals, 1, 1, 6 and 1 long, of which the second is deleted. */
  @Test
  void aMeshHangsTogetherByItsElementsAndLosesTheirMass() throws IOException {
    double[] x = {0, 1, 2, 8, 9};
    for (int k = 0; k < 3; k++) {
      int y = k;
      write(
          "strip_" + k + ".vtk",
          """
          # vtk DataFile Version 3.0
          time = %d
          ASCII
          DATASET UNSTRUCTURED_GRID
          POINTS 10 double
          %s
          CELLS 4 20
          4 0 2 3 1 4 2 4 5 3 4 4 6 7 5 4 6 8 9 7
          CELL_TYPES 4
          9 9 9 9
          POINT_DATA 10
          SCALARS mass double 1
          LOOKUP_TABLE default
          1 1 2 2 7 7 7 7 1 1
          CELL_DATA 4
          SCALARS deleted int 1
          LOOKUP_TABLE default
          0 %d 0 0
          """
              .formatted(
                  k,
                  IntStream.range(0, 10)
                      .mapToObj(i -> x[i / 2] + " " + (y + i % 2) + " 0")
                      .collect(Collectors.joining(" ")),
                  k / 2));
    }
    JsonNode found =
        Cli.succeed(folder, "measure run --min-particles 1 --json").json().get("quantities");
    assertThat(found.get("fragments.count").toString()).isEqualTo("[1,1,2]");
    assertThat(found.get("total.mass").get(2).asDouble()).isCloseTo(32, withinPercentage(1e-6));
  }
}
