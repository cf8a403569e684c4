package org.onlydense.workflow.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.plugin.Cli;
import org.onlydense.rom.Model;
import org.onlydense.rom.math.Vectors;

/**
 * What a plane, a forecast, a model or an unstable run does not show is not given as a plain
 * number.
 */
class NoFalsePassTest {
  private static final String FAST = " --basis pod --dynamics linear";

  @TempDir Path folder;

  /** Gives a particle's displacement along x. */
  private interface Motion {
    double at(int particle, double[] start, double time);
  }

  /** A plate of material 1 fills 0 < x < 2, and a block of material 2 stands 1 before it. */
  private void write(String name, double end, int frames, Motion motion) throws IOException {
    double[] start =
        IntStream.range(0, 392 + 48)
            .mapToObj(
                i ->
                    i < 392
                        ? new double[] {0.5 + i % 2, i / 2 % 14 - 6.5, Math.floorDiv(i, 28) - 6.5}
                        : new double[] {
                          i % 3 - 3.5, (i - 392) / 3 % 4 - 1.5, Math.floorDiv(i - 392, 12) - 1.5
                        })
            .flatMapToDouble(Arrays::stream)
            .toArray();
    try (SeriesWriter writer =
        SeriesWriter.create(folder.resolve(name), WriteOptions.defaults(), List.of())) {
      for (int j = 0; j < frames; j++) {
        double t = end * j / (frames - 1);
        double[] points = start.clone();
        double[] velocities = new double[start.length];
        for (int i = 0; i < 440; i++) {
          double[] p = Arrays.copyOfRange(start, 3 * i, 3 * i + 3);
          points[3 * i] += motion.at(i, p, t);
          velocities[3 * i] = 1e6 * (motion.at(i, p, t + 1e-6) - motion.at(i, p, t));
        }
        writer.add(
            t,
            Frame.of(
                DataArray.of("Points", 3, points),
                List.of(
                    DataArray.of("id", 1, IntStream.range(0, 440).toArray()),
                    DataArray.of(
                        "material", 1, IntStream.range(0, 440).map(i -> i < 392 ? 1 : 2).toArray()),
                    DataArray.of("mass", 1, Vectors.filled(440, 1)),
                    DataArray.of("velocity", 3, velocities)),
                List.of()));
      }
      writer.commit();
    }
  }

  /** The limit is 1. Above it, the block and a plug fly on for ever. */
  private static Motion shot(double speed) {
    return (i, p, t) ->
        (p[0] < 0 ? Math.min(1, speed * t) : 0)
            + (Math.max(Math.abs(p[1]), Math.abs(p[2])) < 2
                ? 0.6 * Math.sqrt(Math.max(0, speed * speed - 1)) * Math.max(0, t - 1 / speed)
                : 0);
  }

  private JsonNode measure(String line) throws IOException {
    return Cli.succeed(folder, "measure " + line + " --json").json();
  }

  private static JsonNode last(JsonNode answer, String name) {
    JsonNode series = answer.get("quantities").get(name);
    return series.get(series.size() - 1);
  }

  @Test
  void anUnsettledShotHasNoOutcome() throws IOException {
    write("run", 1.2, 7, shot(1.1));
    JsonNode answer = measure("run");
    assertThat(List.of("perforated", "failed", "residualSpeed"))
        .allMatch(name -> last(answer, "body1." + name).isNull());
    assertThat(answer.at("/last/body1.failed/unknown").asText()).contains("has not stopped");
    assertThat(answer.get("warnings")).hasSize(1);
  }

  @Test
  void debrisOnItsWayToAPlaneIsNoPass() throws IOException {
    var table = new StringBuilder("input,speed\n");
    for (double speed : new double[] {0.6, 0.7, 0.8, 0.9, 1.1, 1.2, 1.3, 1.5, 1.6, 1.8, 2}) {
      write("s" + speed, 40, 11, shot(speed));
      table.append("s%s,%1$s\n".formatted(speed));
    }
    Files.writeString(folder.resolve("study.csv"), table);
    assertThat(last(measure("s1.1 --plane x=26"), "plane1.mass").isNull()).isTrue();
    assertThat(last(measure("s0.9 --plane x=26"), "plane1.mass").asText()).isEqualTo("0");
    Cli.succeed(folder, "fit study.csv --out s.odm --plane x=26" + FAST);
    assertThat(
            Cli.succeed(folder, "limit s.odm --fails plane1.mass>0 --find speed --json")
                .json()
                .at("/points/0/value")
                .asDouble())
        .isCloseTo(1, within(0.05));
    assertThat(
            Cli.succeed(folder, "optimize s.odm --maximize speed --limit plane1.mass<=0 --json")
                .json()
                .at("/params/speed")
                .asDouble())
        .isBetween(0.8, 1.0);
  }

  @Test
  void aStudyWithoutMassesAnswersOnlyWhatNeedsNone() throws IOException {
    var table = new StringBuilder("input,speed\n");
    for (double speed : new double[] {0.7, 0.9, 1.2, 1.5, 2}) {
      write("s" + speed, 40, 6, shot(speed));
      table.append("s%s,%1$s\n".formatted(speed));
    }
    Files.writeString(folder.resolve("study.csv"), table);
    Cli.succeed(folder, "fit study.csv --out s.odm --mass none" + FAST);
    assertThat(
            Cli.run(folder, "optimize s.odm --maximize speed --limit total.kineticEnergy<=20")
                .err())
        .contains("is not known", "--mass");
    assertThat(
            Cli.succeed(folder, "optimize s.odm --maximize speed --limit body1.perforated=0 --json")
                .json()
                .get("quantities")
                .has("fragments.largest.mass"))
        .isFalse();
  }

  @Test
  void aLoneFrameCrossesNoPlane() throws IOException {
    write("run", 40, 5, shot(2));
    JsonNode answer = measure("run --frames 4 --plane x=5");
    assertThat(last(answer, "plane1.mass").isNull()).isTrue();
    assertThat(answer.at("/last/plane1.mass/unknown").asText()).contains("lone frame");
  }

  @Test
  void aForecastHasNoOutcomeAndIsWhatEvaluateMeasures() throws IOException {
    Motion bounce = (i, p, t) -> p[0] < 0 ? 0.1 * Math.min(t, 22 - t) : 0;
    write("early", 8, 9, bounce);
    write(
        "whole",
        16,
        17,
        (i, p, t) -> p[0] < 0 ? 0.1 * Math.min(t, 10) + 0.05 * Math.max(0, t - 10) : 0);
    Cli.succeed(folder, "fit early --out m.odm" + FAST);
    assertThat(last(measure("m.odm --until 9"), "body1.perforated").isNull()).isTrue();
    Cli.succeed(folder, "forecast m.odm --until 9 --out later");
    assertThat(measure("later").get("quantities").has("body1.settled")).isFalse();
    JsonNode both = Cli.succeed(folder, "evaluate m.odm whole --json").json().get("quantities");
    assertThat(both.get("source").asText()).isEqualTo("forecast");
    assertThat(both.at("/model/body2.speed/16").asDouble())
        .isNotCloseTo(both.at("/simulation/body2.speed/16").asDouble(), within(0.01));
  }

  @Test
  void aModelGivesTheRunsOwnValueOrOneWithItsError() throws IOException {
    double[] starts = new Random(4).doubles(440, 2, 28).toArray();
    write(
        "run",
        30,
        31,
        (i, p, t) ->
            (p[0] < 0 ? 0 : (0.2 + i % 7 / 8.0) * Math.max(0, t - starts[i / 8]))
                + 0.05 * Math.sin(starts[i] * t / 9));
    Cli.succeed(folder, "fit run --out m.odm --modes 4" + FAST);
    JsonNode truth = measure("run --plane x=5");
    JsonNode model = measure("m.odm --plane x=5");
    assertThat(last(model, "total.velocity.max")).isEqualTo(last(truth, "total.velocity.max"));
    assertThat(last(model, "fragments.largest.mass"))
        .isEqualTo(last(truth, "fragments.largest.mass"));
    for (Map.Entry<String, JsonNode> series : model.get("quantities").properties()) {
      for (int j = 0; j < 31; j++) {
        JsonNode value = series.getValue().get(j);
        JsonNode own = truth.get("quantities").get(series.getKey()).get(j);
        JsonNode interval = model.get("intervals").path(series.getKey()).path(j);
        if (!value.isNull() && !own.isNull()) {
          assertThat(own.asDouble())
              .as("%s at %d", series.getKey(), j)
              .isBetween(
                  interval.path(0).asDouble(value.asDouble()) - 1e-4,
                  interval
                          .path(1)
                          .asDouble(interval.isArray() ? Double.MAX_VALUE : value.asDouble())
                      + 1e-4);
        }
      }
    }
  }

  @Test
  void aLoneRunThatBlowsUpIsCutWhereItDid() throws IOException {
    write(
        "run",
        20,
        21,
        (i, p, t) ->
            shot(2).at(i, p, t)
                + (i % 16 == 1 ? 0.01 * Math.sin(i) * Math.expm1(1.5 * Math.max(0, t - 12)) : 0));
    Cli fitted = Cli.succeed(folder, "fit run --out m.odm" + FAST);
    assertThat(fitted.err()).contains("seems to go unstable");
    assertThat(Model.read(folder.resolve("m.odm")).runs().get(0).history().end())
        .isBetween(9.0, 14.0);
    assertThat(Cli.succeed(folder, "fit run --out m.odm --trust-runs" + FAST).err())
        .doesNotContain("unstable");
  }
}
