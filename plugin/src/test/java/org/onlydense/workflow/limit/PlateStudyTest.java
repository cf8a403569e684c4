package org.onlydense.workflow.limit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.plugin.Cli;

/**
 * The study in examples/plate. Simulated apart from it, a 3 mm ball at a 3 mm plate stops at 895
 * m/s, and leaves with 174 m/s at 970.
 */
class PlateStudyTest {
  private static final String SHIELD = " --param diameter=0.003 --param thickness=0.003";

  @TempDir static Path folder;

  @BeforeAll
  static void fit() {
    Cli.succeed(
        folder,
        "fit "
            + Cli.EXAMPLE.resolve("../../plate/study.csv").normalize()
            + " --out plate.odm --dynamics linear");
  }

  private static JsonNode last(String input) throws IOException {
    return Cli.succeed(folder, "measure " + input + " --times last --json")
        .json()
        .get("quantities");
  }

  @Test
  void theLimitSpeedLiesBetweenTheSimulatedShots() throws IOException {
    JsonNode point =
        Cli.succeed(folder, "limit plate.odm --fails body1.perforated --find speed --json" + SHIELD)
            .json()
            .at("/points/0");
    assertThat(point.get("value").asDouble()).isBetween(895.0, 950.0);
    assertThat(917.0)
        .isBetween(point.at("/interval/0").asDouble(), point.at("/interval/1").asDouble());
    JsonNode runs =
        Cli.succeed(folder, "suggest plate.odm --fails body1.perforated --count 3 --json" + SHIELD)
            .json()
            .get("runs");
    assertThat(runs)
        .hasSize(3)
        .allSatisfy(run -> assertThat(run.at("/params/speed").asDouble()).isBetween(860.0, 990.0));
  }

  @ParameterizedTest
  @CsvSource({"880,0,0,to hold", "970,1,174,to be perforated"})
  void aPredictionIsOnOneSide(int speed, int perforated, double residual, String words)
      throws IOException {
    String design = "plate.odm --param speed=" + speed + SHIELD;
    assertThat(Cli.succeed(folder, "forecast " + design + " --out at" + speed).out())
        .contains("body1 is predicted " + words);
    JsonNode found = last(design);
    assertThat(found.at("/body1.perforated/0").asInt(-1)).isEqualTo(perforated);
    assertThat(found.at("/body1.residualSpeed/0").asDouble())
        .isCloseTo(residual, within(0.15 * residual));
    JsonNode frames = last("at" + speed + "/run.pvd");
    assertThat(frames.has("body1.perforated")).isFalse();
    assertThat(frames.at("/body2.speed/0").asDouble() - frames.at("/body1.speed/0").asDouble())
        .isCloseTo(residual, within(30.0));
  }

  @Test
  void theThinnestPlateHoldsWithTheConfidenceThatLimitGives() throws IOException {
    String shot = " --param speed=1000 --param diameter=0.003 --json";
    JsonNode answer =
        Cli.succeed(
                folder,
                "optimize plate.odm --minimize 2700*thickness+0.5*diameter --limit body1.perforated=0"
                    + shot)
            .json();
    double thickness = answer.at("/params/thickness").asDouble();
    assertThat(answer.get("confidence").asDouble()).isEqualTo(0.9);
    assertThat(answer.at("/objective/value").asDouble())
        .isCloseTo(2700 * thickness + 0.0015, within(1e-9));
    JsonNode point =
        Cli.succeed(
                folder,
                "limit plate.odm --fails body1.perforated --find thickness --confidence 0.8" + shot)
            .json()
            .at("/points/0");
    assertThat(point.get("outcome").asText()).isEqualTo("fails below");
    assertThat(thickness).isCloseTo(point.at("/interval/1").asDouble(), within(1e-6));
  }

  @Test
  void aRunThatIsCutShortIsNoPass() throws IOException {
    Path plates = Cli.EXAMPLE.resolve("../../plate").normalize();
    Cli.succeed(
        folder, "reconstruct " + plates.resolve("l23.odm") + " --out short --times 0,1e-6,2e-6");
    Cli measured = Cli.succeed(folder, "measure short/run.pvd");
    assertThat(measured.out()).contains("unsettled");
    assertThat(measured.err()).contains("body1 is not settled");
    var table = new StringBuilder("input,speed\nshort/run.pvd,1100\n");
    Map.of("l03", 420, "l16", 780, "l21", 990, "l17", 1220)
        .forEach(
            (name, speed) ->
                table.append(plates.resolve(name + ".odm")).append(',').append(speed).append('\n'));
    Files.writeString(folder.resolve("short.csv"), table);
    assertThat(Cli.succeed(folder, "fit short.csv --out short.odm --dynamics linear").err())
        .contains("short/run.pvd: the outcome for body1 is not settled");
    Cli limit = Cli.succeed(folder, "limit short.odm --fails body1.perforated --find speed --json");
    assertThat(limit.err()).contains("run 1 ended before the outcome was settled");
    assertThat(limit.json().at("/leftOut/count").asInt()).isEqualTo(4);
    assertThat(limit.json().at("/points/0/value").asDouble()).isBetween(780.0, 990.0);
  }

  @Test
  void ifEveryPlateIsPerforatedTheNearestMissOfASumIsTheThickest() throws IOException {
    Cli result =
        Cli.run(
            folder,
            "optimize plate.odm --minimize thickness --limit 2*body1.craterDepth+thickness<=1 --param speed=1360 --param diameter=0.0034 --json");
    assertThat(result.code()).isEqualTo(1);
    assertThat(result.json().at("/nearestMiss/params/thickness").asDouble()).isEqualTo(0.00444);
  }

  @Test
  void aPerforatedPlateMeetsNoLimitOnItsCrater() throws IOException {
    String ask = "optimize plate.odm --param speed=1100 --param diameter=0.003 --json ";
    double holding =
        Cli.succeed(folder, ask + "--minimize thickness --limit body1.perforated=0")
            .json()
            .at("/params/thickness")
            .asDouble();
    for (String aim :
        List.of(
            "--minimize thickness --limit body1.craterDepth<=0.1",
            "--minimize thickness --limit 2*body1.craterDepth+thickness<=1",
            "--maximize body1.craterDepth")) {
      assertThat(Cli.succeed(folder, ask + aim).json().at("/params/thickness").asDouble())
          .as(aim)
          .isCloseTo(holding, withinPercentage(0.5));
    }
    Cli thin = Cli.run(folder, ask + "--minimize body1.craterDepth --param thickness=0.0025");
    assertThat(thin.code()).isEqualTo(1);
    assertThat(thin.json().at("/nearestMiss/objective/value").isNull()).isTrue();
    assertThat(
            Cli.succeed(
                    folder,
                    "limit plate.odm --fails body1.craterDepth>0.1 --find speed --json" + SHIELD)
                .json()
                .at("/points/0/value")
                .asDouble())
        .isBetween(895.0, 950.0);
  }
}
