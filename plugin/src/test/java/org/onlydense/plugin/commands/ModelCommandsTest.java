package org.onlydense.plugin.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.plugin.Cli;
import org.onlydense.rom.math.Vectors;

class ModelCommandsTest {
  @TempDir static Path folder;

  @BeforeAll
  static void fitAndDeleteTheRun() throws IOException {
    Runs.write(folder.resolve("gone"), 20, 24, 1);
    Files.writeString(
        folder.resolve("fit.json"),
        "{\"steps\": 200, \"fields\": [\"p<&>\"], \"modes\": 9, \"dynamics\": \"linear\"}");
    Cli.succeed(folder, "fit gone --out m.odm --config fit.json --modes 3");
    Files.move(folder.resolve("gone"), folder.resolve("sim"));
  }

  @Test
  void reconstructsBetweenFramesWithTheInputsNamesAndIds() {
    Cli.succeed(folder, "reconstruct m.odm --out between --times 7.5,3 --strain");
    assertThat(Runs.times(folder.resolve("between"))).containsExactly(3, 7.5);
    Frame frame = Runs.frame(folder.resolve("between"), 1);
    Runs.assertAt(frame, 20, 7.5, 1, 1e-4);
    assertThat(frame.pointArrays().stream().map(DataArray::name))
        .containsExactlyInAnyOrder(
            "id", "mass", "displacement", "Vel", "p<&>", "deformation_gradient", "strain");
    assertThat(frame.pointArray("id").orElseThrow().getLong(399)).isEqualTo((1L << 55) + 399);
    assertThat(frame.pointArray("deformation_gradient").orElseThrow().getDouble(9 * 210 + 1))
        .isCloseTo(0.075, within(1e-3));
  }

  @Test
  void projectsLaterFramesOnTheirOwnAndGivesTheError() {
    Cli.succeed(folder, "reconstruct m.odm --out late --from sim --frames 10::5 --points 50");
    assertThat(Runs.times(folder.resolve("late"))).containsExactly(10, 15, 20);
    Frame frame = Runs.frame(folder.resolve("late"), 0);
    Runs.assertAt(frame, 20, 10, 1, 1e-4);
    assertThat(frame.pointArray("error").orElseThrow().toDoubles())
        .containsExactly(new double[400], within(1e-4));
  }

  @Test
  void forecastsAQuarterMoreOrFromAnyFrames() {
    Cli result = Cli.succeed(folder, "forecast m.odm --out next");
    assertThat(result.out()).contains("x + v*dt", "drift over this forecast (by mass)");
    assertThat(Runs.times(folder.resolve("next"))).containsExactly(24, 25, 26, 27, 28, 29);
    Runs.assertAt(Runs.frame(folder.resolve("next"), 5), 20, 29, 1, 1e-3);
    assertThat(Runs.frame(folder.resolve("next"), 5).pointArray("uncertainty")).isPresent();

    result = Cli.succeed(folder, "forecast m.odm --out next --from sim --frames :14 --until 22");
    assertThat(result.err()).contains("warning:", "beyond the tested horizon");
    Runs.assertAt(Runs.frame(folder.resolve("next"), 8), 20, 22, 1, 1e-3);
  }

  @Test
  void worksAtAnotherResolution() throws IOException {
    Runs.write(folder.resolve("fine"), 27, 6, 1);
    Cli.succeed(folder, "reconstruct m.odm --out at-fine --at fine --times 20");
    Runs.assertAt(Runs.frame(folder.resolve("at-fine"), 0), 27, 20, 1, 5e-3);
    assertThat(
            Cli.succeed(folder, "evaluate m.odm fine --json")
                .json()
                .at("/reconstruction/Vel/seen/r2")
                .asDouble())
        .isGreaterThan(0.999);
    assertThat(Cli.run(folder, "evaluate m.odm fine --frames 2:").err())
        .contains("must start in the reference shape");
  }

  @Test
  void evaluateKeepsSeenFramesApartAndScoresTheRollout() throws IOException {
    Runs.write(folder.resolve("longer"), 20, 30, 1);
    JsonNode report = Cli.succeed(folder, "evaluate m.odm longer --json").json();
    assertThat(report.at("/reconstruction/Vel/unseenFrames").asInt()).isEqualTo(6);
    assertThat(report.at("/reconstruction/Vel/modes").asInt()).isEqualTo(3);
    assertThat(report.at("/forecast/rollout/ratio").asDouble()).isBetween(1e-9, 0.1);
  }

  @Test
  void modesAreOrthonormalOnTheReferenceShape() {
    Cli.succeed(folder, "modes m.odm --out modes");
    assertThat(Runs.times(folder.resolve("modes"))).containsExactly(1, 2, 3);
    Runs.assertAt(Runs.frame(folder.resolve("modes"), 1), 20, 0, 1, 0);
    IntFunction<float[]> mode =
        k -> Runs.frame(folder.resolve("modes"), k).pointArray("mode").orElseThrow().toFloats();
    assertThat(Vectors.dot(mode.apply(1), mode.apply(1)) / 400).isCloseTo(1, within(1e-4));
    assertThat(Vectors.dot(mode.apply(0), mode.apply(2)) / 400).isCloseTo(0, within(1e-4));
  }

  @Test
  void erodedParticlesAreFlaggedAndLaterFramesStillLineUp() throws IOException {
    Runs.write(folder.resolve("eroding"), 20, 12, 1, j -> j < 6 ? 400 : 380);
    Cli.succeed(folder, "run eroding --out eroded --basis pod --steps 5");
    ToDoubleFunction<Frame> alive =
        frame -> Arrays.stream(frame.pointArray("alive").orElseThrow().toDoubles()).sum();
    assertThat(alive.applyAsDouble(Runs.frame(folder.resolve("eroded/reconstructed"), 5)))
        .isEqualTo(400);
    assertThat(alive.applyAsDouble(Runs.frame(folder.resolve("eroded/forecast"), 0)))
        .isEqualTo(380);
    Cli.succeed(folder, "reconstruct m.odm --out rest --from eroding --frames 8:");
    Runs.assertAt(Runs.frame(folder.resolve("rest"), 0), 20, 8, 1, 1e-4);
  }

  @Test
  void withoutUnitsOfTimeTheVelocityIsAFieldAndNotTheBaseline() throws IOException {
    Path tables = Files.createDirectories(folder.resolve("numbered"));
    var random = new Random(1);
    for (int j = 0; j < 12; j++) {
      var text = new StringBuilder("id,x,y,z,vx,vy,vz\n");
      for (int i = 0; i < 100; i++) {
        double[] at = Runs.position(10, i, j, 1);
        text.append(i + "," + at[0] + "," + at[1] + ",0," + 1e3 * random.nextGaussian() + ",0,0\n");
      }
      Files.writeString(tables.resolve("f" + j + ".csv"), text);
    }
    Cli.succeed(folder, "fit numbered --out n.odm --basis pod --dynamics linear");
    JsonNode test = Cli.succeed(folder, "inspect n.odm --json").json().at("/forecast/backtest");
    assertThat(test.at("/ballistic/0").asDouble()).isLessThan(test.at("/frozen/0").asDouble());
  }

  @Test
  void aStudyPredictsFromAParameterAndOtherShapesNeedOne() throws IOException {
    for (int speed = 1; speed <= 3; speed++) {
      Runs.write(folder.resolve("study/" + speed), 12, 10, speed);
    }
    Runs.write(folder.resolve("study/other"), 13, 10, 4);
    String runs =
        IntStream.rangeClosed(1, 3)
            .mapToObj(s -> "{\"input\": \"" + s + "\", \"params\": {\"speed\": " + s + "}}")
            .collect(Collectors.joining(","));
    Files.writeString(folder.resolve("study/a.json"), "{\"runs\": [" + runs + "]}");
    assertThat(
            Cli.succeed(folder, "fit study/a.json --out s.odm --basis pod --steps 5 --tables")
                .out())
        .contains("nearest run");
    assertThat(Cli.succeed(folder, "forecast s.odm --out new --param speed=2.5").err())
        .doesNotContain("outside");
    assertThat(Runs.times(folder.resolve("new"))).hasSize(10).startsWith(0);
    Runs.assertAt(Runs.frame(folder.resolve("new"), 9), 12, 9, 2.5, 1e-4);
    assertThat(Cli.succeed(folder, "forecast s.odm --out new --param speed=5 --extrapolate").err())
        .contains("outside the fitted range");
    assertThat(Cli.run(folder, "forecast s.odm --out new").err())
        .contains("--param for each of [speed]");
    assertThat(Cli.run(folder, "fit study/1 study/other --out s.odm").err())
        .contains("other", "different shapes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "fit nowhere.pvd --out x.odm | nowhere.pvd",
        "fit sim --frames :2 --out x.odm | too few frames",
        "fit sim --modes 49 --out x.odm | more than the data can carry",
        "fit sim --fields heat --out x.odm | no field 'heat'",
        "fit sim --budget soon --out x.odm | --budget",
        "fit sim --out sim/run.pvd | .odm",
        "fit sim sim --out x.odm | given twice",
        "fit sim --device gpu --out x.odm | cannot use a GPU",
        "fit sim --config m.odm --out x.odm | m.odm",
        "reconstruct m.odm --out x --times 24 | outside the run",
        "reconstruct m.odm --out x --points 9 | goes with --from",
        "reconstruct m.odm --out sim --from sim | input",
        "forecast m.odm --out x --until 5 | cannot end",
        "forecast m.odm --out x --times 5 | before the forecast starts",
        "forecast m.odm --out x --param speed=1 | no parameters",
        "evaluate m.odm EXAMPLE | has no field",
        "modes fit.json --out x | fit.json: cannot be opened as a model"
      })
  void badInputGetsOneMessageAndExitCode2(String line, String cause) {
    Cli result = Cli.run(folder, line);
    assertThat(result.code()).as(result.err()).isEqualTo(2);
    assertThat(result.err().lines().filter(text -> text.startsWith("onlydense:")))
        .singleElement()
        .asString()
        .contains(cause);
    assertThat(result.out()).isEmpty();
    assertThat(folder.resolve("x.odm")).doesNotExist();
    assertThat(folder.resolve("x/run.pvd")).doesNotExist();
  }
}
