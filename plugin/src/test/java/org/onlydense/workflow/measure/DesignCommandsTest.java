package org.onlydense.workflow.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.plugin.Cli;

class DesignCommandsTest {
  private static final String THINNEST =
      "optimize study.odm --minimize thickness --param impact=6 --limit ";

  @TempDir static Path folder;

  /** Lays out a study with suggest, simulates it, and fits it. */
  @BeforeAll
  static void fitAFirstSet() throws IOException {
    Cli first =
        Cli.succeed(folder, "suggest --range impact=4:8 --range thickness=0.6:1.2 --count 9 --csv");
    Files.writeString(folder.resolve("study.csv"), first.out());
    for (String line : first.out().lines().skip(1).toList()) {
      String[] cells = line.split(",", -1);
      ShotRuns.write(
          folder.resolve(cells[0]).resolveSibling(""),
          Double.parseDouble(cells[1]),
          Double.parseDouble(cells[2]));
    }
    Cli.succeed(folder, "run study.csv --out out --basis pod --export-every 9");
    Files.copy(folder.resolve("out/model.odm"), folder.resolve("study.odm"));
  }

  @Test
  void theBestDesignIsThatOfTheClosedFormAndItsCommandRuns() throws IOException {
    JsonNode answer = Cli.succeed(folder, THINNEST + "body2.speed<=3 --json").json();
    assertThat(answer.get("confidence").asDouble()).isEqualTo(0.9);
    assertThat(ShotRuns.speed(6, answer.at("/params/thickness").asDouble())).isLessThanOrEqualTo(3);
    assertThat(answer.get("feasible").asBoolean()).isTrue();
    assertThat(answer.at("/params/impact").asDouble()).isEqualTo(6);
    assertThat(answer.at("/params/thickness").asDouble()).isCloseTo(1, within(0.02));
    assertThat(answer.at("/limits/0/active").asBoolean()).isTrue();
    assertThat(answer.at("/quantities/fragments.count/value").asDouble()).isEqualTo(3);
    Cli.succeed(folder, answer.get("command").asText().replaceFirst("onlydense ", ""));
    JsonNode written = Cli.succeed(folder, "measure design/run.pvd --times last --json").json();
    assertThat(written.at("/quantities/body2.speed/0").asDouble())
        .isCloseTo(3, withinPercentage(1.5));

    JsonNode surer =
        Cli.succeed(folder, THINNEST + "body2.speed<=3 --confidence 95% --json").json();
    assertThat(surer.at("/params/thickness").asDouble())
        .isGreaterThan(answer.at("/params/thickness").asDouble());
    assertThat(surer.at("/limits/0/probability").asDouble()).isCloseTo(0.95, within(0.005));
  }

  @Test
  void quantitiesCanBeTakenAtAnEarlierTime() throws IOException {
    JsonNode answer =
        Cli.succeed(folder, THINNEST + "body2.centre.x<=9.75 --time 1.25 --json").json();
    assertThat(answer.at("/params/thickness").asDouble()).isCloseTo(1, within(0.02));
  }

  @Test
  void anImpossibleRequestGetsNoDesign() throws IOException {
    Cli result = Cli.run(folder, THINNEST + "body2.speed<=1");
    assertThat(result.code()).isEqualTo(1);
    assertThat(result.out())
        .contains("The nearest miss", "missed")
        .doesNotContain("onlydense forecast");
    JsonNode answer = Cli.run(folder, THINNEST + "body2.speed<=1 --json").json();
    assertThat(Stream.of("/params", "/command", "/objective/value"))
        .allMatch(key -> answer.at(key).isNull());
    assertThat(answer.at("/nearestMiss/params/thickness").asDouble()).isEqualTo(1.2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "optimize study.odm --minimize thickness --param impact=12",
        "optimize study.odm --minimize thickness --range impact=2:6",
        "measure study.odm --param impact=12 --param thickness=1",
        "forecast study.odm --param impact=2 --param thickness=1 --out far",
        "limit study.odm --fails body2.speed>6 --find thickness --param impact=12",
        "limit study.odm --fails body2.speed>3 --find thickness --over impact --range impact=4:12"
      })
  void aDesignWellOutsideTheRunsTakesExtrapolate(String line) {
    Cli refused = Cli.run(folder, line);
    assertThat(refused.code()).isEqualTo(2);
    assertThat(refused.err()).contains("well outside", "--extrapolate");
    assertThat(Cli.succeed(folder, line + " --extrapolate").err()).contains("outside");
  }

  @Test
  void aDesignJustOutsideIsAnsweredAndAFarOnesCommandRuns() throws IOException {
    Cli.succeed(folder, "measure study.odm --param impact=8.4 --param thickness=0.55");
    Cli.succeed(folder, "suggest study.odm --range impact=8:20");
    String command =
        Cli.succeed(
                folder,
                "optimize study.odm --minimize thickness --param impact=12 --extrapolate --json")
            .json()
            .get("command")
            .asText();
    Cli.succeed(folder, command.replaceFirst("onlydense ", "").replace("design", "beyond"));
  }

  @Test
  void anUnseenDesignIsMeasured() throws IOException {
    JsonNode found =
        Cli.succeed(
                folder,
                "measure study.odm --param impact=5 --param thickness=0.8 --times last --json")
            .json();
    assertThat(found.at("/quantities/body2.speed/0").asDouble())
        .isCloseTo(ShotRuns.speed(5, 0.8), withinPercentage(1.5));
  }

  @Test
  void suggestionsComeInTheStudysFormatAndItsRanges() throws IOException {
    assertThat(Cli.succeed(folder, "suggest study.odm --count 2").out().lines())
        .hasSize(3)
        .startsWith("input,impact,thickness");
    JsonNode runs =
        Cli.succeed(
                folder,
                "suggest study.odm --count 3 --json --param impact=6 --minimize thickness --limit body2.speed<=3")
            .json()
            .get("runs");
    assertThat(runs.findValuesAsText("input"))
        .containsExactly("run10/run.pvd", "run11/run.pvd", "run12/run.pvd");
    assertThat(runs.findValuesAsText("impact")).containsOnly("6");
    assertThat(runs.findValuesAsText("thickness")).doesNotHaveDuplicates();
    assertThat(runs.findValues("thickness"))
        .allSatisfy(t -> assertThat(t.asDouble()).isBetween(0.6, 1.2));
  }

  @Test
  void theReportShowsEachQuantityLeftOutAndEachEffect() throws IOException {
    JsonNode speed =
        new ObjectMapper()
            .readTree(folder.resolve("out/report.json").toFile())
            .at("/quantities/study/0");
    assertThat(speed.get("name").asText()).isEqualTo("body2.speed");
    assertThat(speed.get("leftOutError").asDouble())
        .isLessThan(0.1 * speed.get("deviation").asDouble());
    assertThat(speed.at("/effects/0/band/predicted/0").asDouble())
        .isCloseTo(ShotRuns.speed(4, 0.9), withinPercentage(2));
    assertThat(
            Jsoup.parse(folder.resolve("out/report.html").toFile()).select("figcaption").eachText())
        .contains("Each run, predicted without it", "Effect of thickness");
  }

  @Test
  void aStudyOfModelsHasTheSimulationsOwnFinalValues() throws IOException {
    var table = new StringBuilder("input,impact,thickness\n");
    for (int impact : new int[] {4, 6, 8}) {
      ShotRuns.write(folder.resolve("v" + impact), impact, 1);
      Cli.succeed(folder, "fit v%d/run.pvd --out v%<d.odm --basis pod".formatted(impact));
      table.append("v%d.odm,%<d,1\n".formatted(impact));
    }
    Files.writeString(folder.resolve("models.csv"), table);
    Cli.succeed(folder, "fit models.csv --out models.odm --basis pod");
    JsonNode report = Cli.succeed(folder, "inspect models.odm --json").json();
    assertThat(report.at("/quantities/study/0/simulated").toString()).isEqualTo("[2.0,3.0,4.0]");
    for (String line :
        List.of(
            "optimize models.odm --maximize impact",
            "measure models.odm --param impact=5",
            "forecast models.odm --param impact=5 --out never",
            "limit models.odm --fails body2.speed>3 --find impact")) {
      Cli refused = Cli.run(folder, line + " --param thickness=1.1 --extrapolate");
      assertThat(refused.code()).isEqualTo(2);
      assertThat(refused.err()).contains("thickness is 1 in every");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          optimize study.odm                                    | missing --minimize
          optimize study.odm --minimize body2.sped              | it has body2.particles
          optimize study.odm --minimize plane1.mass             | with --plane
          optimize study.odm --minimize impact --limit impact   | in quotes
          optimize study.odm --minimize impact --confidence 90  | such as 0.9 or 90%
          optimize study.odm --minimize impact --param speed=3  | [impact, thickness]
          optimize study.odm --minimize body2.speed --time 99   | the longest ends at 4
          suggest study.odm --param impact=5 --param thickness=1 | every parameter is fixed
          suggest --range a=2:1                                 | LOW below HIGH
          suggest --count 3                                     | missing MODEL
          measure study.odm --param impact=5                    | --param for each
          """)
  void badRequestsAreRefused(String line, String message) {
    Cli result = Cli.run(folder, line);
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }
}
