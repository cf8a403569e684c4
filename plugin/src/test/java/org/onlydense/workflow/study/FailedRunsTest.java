package org.onlydense.workflow.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.plugin.Cli;
import org.onlydense.rom.Model;

class FailedRunsTest {
  private static final int ODD = 5;
  private static final String NEAR = " --param speed=1.2 --param thickness=2.2";
  private static final double TRUTH = Sweep.last(1.2, Sweep.rest(1.2, 2.2));

  @TempDir Path folder;

  private Sweep sweep(int frames, Sweep.Fault fault) throws IOException {
    var sweep = new Sweep(folder, "speed,thickness,failed");
    for (int k = 0; k < 12; k++) {
      double[] d = Sweep.design(k);
      sweep.add(
          d[0] + "," + d[1] + ",",
          d[0],
          Sweep.rest(d[0], d[1]),
          k == ODD ? frames : 21,
          k == ODD ? fault : Sweep.Fault.NONE);
    }
    return sweep;
  }

  private static Sweep.Fault blowUp(int every) {
    return (i, t) -> {
      double growth = i % every == 0 ? 0.01 * Math.expm1(Math.max(0, t - 11)) : 0;
      return new double[] {growth, growth};
    };
  }

  private JsonNode predicted() throws IOException {
    return Cli.succeed(folder, "measure m.odm --times last --json" + NEAR).json();
  }

  private void assertPredictedWell() throws IOException {
    JsonNode found = predicted();
    assertThat(found.at("/times/0").asDouble()).isEqualTo(20);
    assertThat(found.at("/quantities/body2.speed/0").asDouble())
        .isCloseTo(TRUTH, withinPercentage(0.5));
    assertThat(found.at("/fromRuns/body2.speed/value").asDouble())
        .isCloseTo(TRUTH, withinPercentage(0.5));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 15})
  void aRunThatDiedCountsOnlyUntilItsEnd(int frames) throws IOException {
    assertThat(sweep(frames, Sweep.Fault.NONE).fit("").err())
        .containsOnlyOnce("seems cut short")
        .contains("r5 seems");
    assertPredictedWell();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 17, 400})
  void anUnstableRunIsNamedAndKeepsItsSoundFrames(int every) throws IOException {
    assertThat(sweep(21, blowUp(every)).fit("").err())
        .containsOnlyOnce("unstable")
        .contains("r5 seems");
    assertPredictedWell();
    assertThat(Model.read(folder.resolve("m.odm")).runs().get(ODD).history().size())
        .isBetween(9, 16);
  }

  @Test
  void aRunThatTurnsToNanIsUnstable() throws IOException {
    assertThat(
            sweep(21, (i, t) -> new double[] {0, t > 14 && i > 3 ? Double.NaN : 0}).fit("").err())
        .contains("r5 cannot be read after time 14", "NaN")
        .doesNotContain("--frames");
    assertPredictedWell();
  }

  @Test
  void aRunThatDiedWhileItWroteAFileKeepsItsEarlierFrames() throws IOException {
    Sweep sweep = sweep(15, Sweep.Fault.NONE);
    try (Stream<Path> files = Files.walk(folder.resolve("r5"))) {
      Path last =
          files
              .filter(
                  file -> file.toString().endsWith("14.vtp") || file.toString().endsWith("14.vtu"))
              .findAny()
              .orElseThrow();
      Files.write(last, Arrays.copyOf(Files.readAllBytes(last), (int) Files.size(last) / 2));
    }
    assertThat(sweep.fit("").err()).contains("r5 cannot be read after time 13");
    assertPredictedWell();
    assertThat(sweep.fit(" --trust-runs").err()).contains("leave it out with --frames :-1");
  }

  @Test
  void aFaultOfMostRunsIsRefused() throws IOException {
    var sweep = new Sweep(folder, "speed");
    for (int k = 0; k < 4; k++) {
      sweep.add("1." + k, 1 + k / 10.0, 0.5, 9, (i, t) -> new double[] {0, t > 5 ? Double.NaN : 0});
    }
    Cli fit = sweep.fit("");
    assertThat(fit.code()).isEqualTo(2);
    assertThat(fit.err()).contains("NaN", "--frames :6");
  }

  @Test
  void theScreeningCanBeOverridden() throws IOException {
    assertThat(sweep(21, blowUp(17)).fit(" --trust-runs").err()).doesNotContain("unstable");
    assertThat(predicted().at("/quantities/body2.speed/0").asDouble()).isGreaterThan(1.2);
  }

  @Test
  void aRicochetAndASprayAreNoFailures() throws IOException {
    Sweep.Fault other =
        (i, t) -> {
          double change = i < Sweep.CUBE ? -1.2 : i % 29 == 0 ? 1.5 : 0;
          return new double[] {t > 6 ? change : 0, change * Math.max(0, t - 6)};
        };
    Cli fit = sweep(21, other).fit("");
    assertThat(fit.code()).isZero();
    assertThat(fit.err()).doesNotContain("seems");
  }

  @Test
  void aMissingRunMustBeMarkedAndIsThenAvoided() throws IOException {
    Sweep unmarked = sweep(21, Sweep.Fault.NONE);
    unmarked.row("lost,1.6,1,");
    assertThat(unmarked.fit("").err()).contains("lost", "mark the run in the study as failed");
    Path table = folder.resolve("study.csv");
    Files.writeString(table, Files.readString(table).replace("lost,1.6,1,", "lost,1.6,1,yes"));
    Cli.succeed(folder, "fit study.csv --out m.odm --basis pod --dynamics linear");
    for (String aim : List.of("", " --maximize body2.speed")) {
      assertThat(Cli.succeed(folder, "suggest m.odm --count 20 --json" + aim).json().get("runs"))
          .hasSize(20)
          .allSatisfy(
              run ->
                  assertThat(
                          Math.hypot(
                              (run.at("/params/speed").asDouble() - 1.6) / 0.8,
                              (run.at("/params/thickness").asDouble() - 1) / 3))
                      .isGreaterThanOrEqualTo(0.15));
    }
    assertThat(Cli.succeed(folder, "optimize m.odm --maximize body2.speed").err())
        .contains("near one at which the solver failed");
  }

  @Test
  void nearRepeatsDoNotFlatterTheLeftOutError() throws IOException {
    double[] errors = new double[2];
    var sweep = new Sweep(folder, "speed,thickness");
    for (int copy = 0; copy < 2; copy++) {
      for (int k = 0; k < 12; k++) {
        double speed = Sweep.design(k)[0] + 1e-5 * copy;
        double thickness = Sweep.design(k)[1];
        sweep.add(
            speed + "," + thickness,
            speed,
            Sweep.rest(speed, thickness)
                * (1 + 0.15 * Math.sin(14 * speed) * Math.cos(3 * thickness)),
            6,
            Sweep.Fault.NONE);
      }
      assertThat(sweep.fit("").err().contains("nearly repeats")).isEqualTo(copy == 1);
      errors[copy] =
          Cli.succeed(folder, "measure m.odm --json" + NEAR)
              .json()
              .at("/fromRuns/body2.speed/leftOutError")
              .asDouble();
    }
    assertThat(errors[1]).isCloseTo(errors[0], withinPercentage(50));
  }
}
