package org.onlydense.workflow.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.plugin.Cli;
import org.onlydense.rom.math.Vectors;

/** A measured value is the same, whichever command asks and whatever else it asks for. */
class OneAnswerTest {
  private static final String FAST = " --basis pod --dynamics linear";

  @TempDir Path folder;

  /**
   * A plate at rest, and 27 particles that start at x = 0 to 0.1, slow down, and go at x = exit.
   */
  private void shot(
      String name, double speed, double exit, int frames, double start, boolean velocity)
      throws IOException {
    try (SeriesWriter writer =
        SeriesWriter.create(folder.resolve(name), WriteOptions.defaults(), List.of())) {
      for (int j = 0; j < frames; j++) {
        double t = 0.5 * j / (frames - 1);
        double[] points = new double[3 * 54];
        double[] velocities = new double[points.length];
        for (int i = 0; i < 54; i++) {
          points[3 * i] = 0.05 * (i % 3) + (i < 27 ? 0 : speed * (t - t * t / 2));
          points[3 * i + 1] = 0.05 * (i / 3 % 3) + (i < 27 ? 1 : 0);
          points[3 * i + 2] = 0.05 * (i / 9 % 3);
          velocities[3 * i] = i < 27 ? 0 : speed * (1 - t);
        }
        List<DataArray> arrays =
            List.of(
                DataArray.of("mass", 1, Vectors.filled(54, 1)),
                DataArray.of("id", 1, IntStream.range(0, 54).toArray()),
                DataArray.of("material", 1, IntStream.range(0, 54).map(i -> 1 + i / 27).toArray()),
                DataArray.of(
                    "heat",
                    1,
                    IntStream.range(0, 54).mapToDouble(i -> Math.sin(i + 9 * t)).toArray()),
                DataArray.of("velocity", 3, velocities));
        Frame frame =
            Frame.of(
                DataArray.of("Points", 3, points), arrays.subList(0, velocity ? 5 : 4), List.of());
        writer.add(
            start + t,
            frame.select(IntStream.range(0, 54).filter(i -> points[3 * i] <= exit).toArray()));
      }
      writer.commit();
    }
  }

  private void study(double exit, int frames, IntToDoubleFunction start, double... speeds)
      throws IOException {
    var table = new StringBuilder("input,speed\n");
    for (int r = 0; r < speeds.length; r++) {
      shot("r" + r, speeds[r], exit, frames, start.applyAsDouble(r), true);
      table.append("r" + r + "," + speeds[r] + "\n");
    }
    Files.writeString(folder.resolve("s.csv"), table);
    Cli.succeed(folder, "fit s.csv --out s.odm --plane x=1" + FAST);
  }

  private JsonNode measure(String line) throws IOException {
    return Cli.succeed(folder, "measure " + line + " --json").json().get("quantities");
  }

  private void assertIndependent(String source, String... times) throws IOException {
    JsonNode together = measure(source + " --times " + String.join(",", times));
    assertThat(together.size()).isGreaterThan(60);
    for (int j = 0; j < times.length; j++) {
      JsonNode alone = measure(source + " --times " + times[j]);
      for (Map.Entry<String, JsonNode> quantity : together.properties()) {
        assertThat(alone.get(quantity.getKey()).get(0))
            .as("%s at %s", quantity.getKey(), times[j])
            .isEqualTo(quantity.getValue().get(j));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void noQuantityDependsOnTheOtherTimes(boolean velocity) throws IOException {
    shot("run", 3.4, 1.3, 21, 0, velocity);
    Cli.succeed(folder, "fit run --out m.odm --fields heat --plane x=1 --plane x=0.4" + FAST);
    assertIndependent("run --plane x=1", "0", "0.2", "0.35", "0.45", "0.5");
    assertIndependent("m.odm", "0", "0.21", "0.449", "0.47", "0.5", "0.51", "0.52", "0.61", "0.8");
    for (String source : List.of("run --plane x=1", "m.odm")) {
      assertThat(measure(source + " --times last").at("/plane1.mass/0").asDouble()).isEqualTo(27);
    }
  }

  @Test
  void noQuantityOfAStudyDependsOnTheOtherTimes() throws IOException {
    study(1.3, 21, r -> 0, 3.2, 3.4, 3.6, 3.8, 4);
    assertIndependent("s.odm --param speed=3.7", "0", "0.21", "0.41", "0.5");
    assertIndependent("s.odm --run 1", "0.21", "0.5", "0.51", "0.57", "0.8");
  }

  @Test
  void aStudyCountsWhatCrossesBetweenItsSamples() throws IOException {
    study(1.05, 601, r -> 0, 20, 25, 30, 35, 40);
    Cli result = Cli.run(folder, "optimize s.odm --maximize speed --limit plane1.mass<=20 --json");
    assertThat(result.json().get("feasible").asBoolean()).isFalse();
    assertThat(result.json().at("/limits/0/value").asDouble()).isEqualTo(27);
    assertThat(result.json().get("warnings").toString()).contains("27 in all 5 runs");
    assertThat(Cli.succeed(folder, "optimize s.odm --maximize body1.mass --time 0.00083333").err())
        .contains("is interpolated");
  }

  @Test
  void massThatVanishesOnItsWayAcrossIsNotPassedOver() throws IOException {
    study(1.001, 11, r -> 0, 7, 8, 9, 10, 11);
    Cli result = Cli.succeed(folder, "measure r0 --plane x=1 --plane x=3 --times last --json");
    JsonNode found = result.json().get("quantities");
    assertThat(
            found.at("/plane1.mass/0").asDouble() + found.at("/plane1.uncertainMass/0").asDouble())
        .isEqualTo(27);
    assertThat(found.at("/plane2.uncertainMass/0").asDouble()).isZero();
    assertThat(result.err()).contains("plane1.uncertainMass is 27");
    Cli refused = Cli.run(folder, "optimize s.odm --maximize speed --limit plane1.mass<=1");
    assertThat(refused.code()).isEqualTo(2);
    assertThat(refused.err()).contains("plane1 misses particles");
  }

  @ParameterizedTest
  @CsvSource({"0, 0.1, 0.45", "2, 0.1, 0.45", "5, 0, 5.45"})
  void aStudyHasOneClock(double first, double step, String time) throws IOException {
    study(9, 21, r -> first + step * r, 1, 4, 3, 5, 2);
    JsonNode answer =
        Cli.succeed(
                folder,
                "optimize s.odm --maximize body2.speed --param speed=3.4 --json --time " + time)
            .json();
    assertThat(answer.at("/quantities/body2.speed/value").asDouble())
        .isCloseTo(3.4 * 0.55, within(0.01));
    assertThat(measure("s.odm --param speed=3.4 --times " + time).at("/body2.speed/0").asDouble())
        .isCloseTo(3.4 * 0.55, within(0.01));
    Cli.succeed(folder, "forecast s.odm --param speed=3.4 --out design --times " + time);
    assertThat(measure("design").at("/body2.speed/0").asDouble())
        .isCloseTo(3.4 * 0.55, within(0.01));
  }

  @Test
  void theIntervalOfALengthStopsAtZero() throws IOException {
    Files.writeString(folder.resolve("s.csv"), "input,depth\nr0,1\nr1,2\nr2,3\nr3,4\nr4,5\n");
    double[] speeds = {4, 0.01, 2, 0.02, 0.01};
    for (int r = 0; r < speeds.length; r++) {
      shot("r" + r, speeds[r], 9, 11, 0, true);
    }
    Cli.succeed(folder, "fit s.csv --out s.odm" + FAST);
    JsonNode answer = Cli.succeed(folder, "optimize s.odm --maximize depth --json").json();
    JsonNode interval = answer.at("/quantities/total.velocity.max/interval");
    assertThat(interval.get(0).asDouble()).isNotNegative().isLessThan(interval.get(1).asDouble());
  }

  @Test
  void aBegunRunGoesOnByItsOwnClock() throws IOException {
    study(9, 21, r -> 0.1 * r, 1, 4, 3, 5, 2);
    shot("begun", 3.4, 9, 21, 7, true);
    Cli.succeed(folder, "forecast s.odm --from begun --frames :6 --out rest --times 7.45");
    assertThat(measure("rest").at("/body2.speed/0").asDouble()).isCloseTo(3.4 * 0.55, within(0.01));
  }

  @Test
  void aQuantityThatIsZeroOnOneSideIsPredictedAsZeroThere() throws IOException {
    var table = new StringBuilder("input,thickness\n");
    for (int thickness = 1; thickness <= 9; thickness++) {
      shot("r" + thickness, (thickness <= 5 ? 5 : 2) - 0.1 * thickness, 9, 6, 0, true);
      table.append("r%d/run.pvd,%1$d\n".formatted(thickness));
    }
    Files.writeString(folder.resolve("s.csv"), table);
    Cli.succeed(folder, "fit s.csv --out s.odm --plane x=1" + FAST);
    double thinner = 5;
    for (String confidence : List.of("0.5", "0.9")) {
      JsonNode answer =
          Cli.succeed(
                  folder,
                  "optimize s.odm --minimize thickness --limit plane1.mass<=0 --time 0.5 --json --confidence "
                      + confidence)
              .json();
      assertThat(answer.get("feasible").asBoolean()).isTrue();
      // Shots scatter, so 90% takes a little more than the one that was seen to hold.
      double thickness = answer.at("/params/thickness").asDouble();
      assertThat(thickness).isStrictlyBetween(thinner, confidence.equals("0.5") ? 6 : 6.2);
      thinner = thickness;
      assertThat(answer.at("/quantities/plane1.mass/value").asDouble()).isZero();
    }
    assertThat(
            Cli.succeed(
                    folder, "limit s.odm --fails plane1.mass>0 --time 0.5 --find thickness --json")
                .json()
                .at("/points/0/value")
                .asDouble())
        .isBetween(5.0, 6.0);
  }

  @Test
  void aBodyThatIsGoneMeetsNoLimitOnItsSpeed() throws IOException {
    // From a speed of 3.5, all of body2 has left the domain by the end.
    study(1.3, 11, r -> 0, 1, 1.5, 2, 2.5, 3, 4, 4.5, 5, 5.5);
    assertThat(
            Cli.succeed(folder, "optimize s.odm --maximize speed --limit body2.speed<=10 --json")
                .json()
                .at("/params/speed")
                .asDouble())
        .isBetween(2.5, 3.5);
    assertThat(Cli.run(folder, "limit s.odm --fails body2.speed>1 --find speed").code())
        .isEqualTo(2);
  }
}
