package org.onlydense.workflow.limit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.plugin.Cli;

/** A wall that is weakest at a middling speed; see {@link Plugs#needed}. */
class ThreatsTest {
  private static final String THINNEST = " --minimize thickness --limit rear_wall.perforated=0";
  private static final String CURVE =
      "limit study.odm --fails rear_wall.perforated --find thickness --over speed";

  @TempDir static Path folder;

  @BeforeAll
  static void fit() throws IOException {
    Plugs.study(folder, 48);
    Cli.succeed(folder, "run study.csv --out out --dynamics linear --export-every 7");
    Files.copy(folder.resolve("out/model.odm"), folder.resolve("study.odm"));
  }

  @Test
  void whatIsNotNamedIsTakenAtItsWorst() throws IOException {
    JsonNode answer = Cli.succeed(folder, "optimize study.odm --json" + THINNEST).json();
    double thickness = answer.at("/params/thickness").asDouble();
    assertThat(thickness).isBetween(2.97, 3.45);
    assertThat(answer.at("/worstThreat/speed").asDouble()).isBetween(4300.0, 6300.0);
    assertThat(answer.at("/limits/0/probability").asDouble()).isGreaterThanOrEqualTo(0.9);
    assertThat(answer.at("/limits/0/margin/value").asDouble())
        .isPositive()
        .isCloseTo(thickness - answer.at("/limits/0/margin/at").asDouble(), within(1e-9));
    assertThat(answer.get("notes").toString())
        .contains("at their worst", "speed=2000:8000 angle=0:40");
  }

  @Test
  void aSquareHitIsAnsweredAlikeIfNoRunWasQuiteSquare() throws IOException {
    String table = Files.readString(folder.resolve("study.csv"));
    Files.writeString(folder.resolve("near.csv"), table.replace(",0.0,", ",0.4,"));
    assertThat(folder.resolve("near.csv")).content().isNotEqualTo(table);
    String ask = "optimize %s --against angle=0:40 --json" + THINNEST;
    assertThat(
            Cli.succeed(folder, ask.formatted("near.csv"))
                .json()
                .at("/params/thickness")
                .asDouble())
        .isCloseTo(
            Cli.succeed(folder, ask.formatted("study.odm"))
                .json()
                .at("/params/thickness")
                .asDouble(),
            withinPercentage(5));
  }

  @Test
  void theTextHasTheThreatTheMarginAndTheObjectiveInTheStudysWords() {
    assertThat(
            Cli.succeed(
                    folder,
                    "optimize study.odm --against speed=3000:4500 --param angle=0" + THINNEST)
                .out())
        .containsPattern("The objective, thickness, is [23]\\.\\d+ mm")
        .containsPattern(
            "For rear wall.perforated=0 the worst threat is speed = 4500 m/s. The margin there is \\S+ mm")
        .contains("speed (m/s)");
  }

  @Test
  void ifNothingHoldsThereIsOnlyANearestMiss() throws IOException {
    Cli result =
        Cli.run(
            folder, "optimize study.odm --range thickness=1:2.5 --param angle=0 --json" + THINNEST);
    assertThat(result.code()).isEqualTo(1);
    assertThat(result.json().get("params").isNull()).isTrue();
    assertThat(result.json().at("/nearestMiss/params/thickness").asDouble()).isEqualTo(2.5);
    assertThat(result.json().at("/limits/0/margin/value").asDouble()).isNegative();
  }

  @Test
  void whereAllIsSureToFailOrToHoldTheWorstIsStillTheWorst() throws IOException {
    String ask = "optimize study.odm --against speed=4000:5300 --param angle=0 --json" + THINNEST;
    JsonNode thin = Cli.run(folder, ask + " --range thickness=1:1.3").json();
    assertThat(thin.at("/nearestMiss/params/thickness").asDouble()).isEqualTo(1.3);
    assertThat(thin.at("/worstThreat/speed").asDouble()).isGreaterThan(5000);
    JsonNode thick =
        Cli.succeed(folder, ask + " --range thickness=4.4:4.5 --limit thickness<=4.4").json();
    assertThat(thick.at("/worstThreat/speed").asDouble()).isGreaterThan(5000);
    assertThat(thick.at("/limits/1/worstThreat").isNull()).isTrue();
  }

  @Test
  void aListOfThreatsDoesNotReadAsARange() {
    assertThat(
            Cli.succeed(
                    folder,
                    "optimize study.odm --against speed=2500,7500 --param angle=0" + THINNEST)
                .out())
        .contains("the worst threat of 2500, 7500 only");
  }

  @Test
  void suggestedShotsAreAtTheBestDesignAndStartWithItsWorstThreat() throws IOException {
    String ask = " study.odm --against speed=3000:7000 --param angle=10 --json" + THINNEST;
    JsonNode best = Cli.succeed(folder, "optimize" + ask).json().get("params");
    JsonNode runs = Cli.succeed(folder, "suggest" + ask).json().get("runs");
    assertThat(runs.at("/0/params")).isEqualTo(best);
    assertThat(runs.findValues("thickness")).hasSize(4).containsOnly(best.get("thickness"));
    assertThat(runs.findValues("speed"))
        .doesNotHaveDuplicates()
        .allSatisfy(speed -> assertThat(speed.asDouble()).isBetween(3000.0, 7000.0));
  }

  @Test
  void aSurfaceIsATableWithARowForEachSpeedAndAngle() throws IOException {
    Cli.succeed(folder, CURVE + " --over angle --range angle=0,20,40 --out surface");
    List<String> lines = Files.readAllLines(folder.resolve("surface/limit.csv"));
    assertThat(lines.get(0))
        .isEqualTo("speed,angle,thickness,thickness.low,thickness.high,outcome");
    List<double[]> rows =
        lines.stream()
            .skip(1)
            .map(
                line ->
                    Stream.of(line.split(",", -1))
                        .limit(3)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
            .toList();
    assertThat(rows.stream().map(row -> row[1]).distinct()).containsExactly(0.0, 20.0, 40.0);
    assertThat(
            rows.stream()
                .mapToDouble(row -> Math.abs(row[2] / Plugs.needed(row[0], row[1]) - 1))
                .average()
                .orElseThrow())
        .isLessThan(0.06);
    assertThat(Jsoup.parse(folder.resolve("surface/limit.html").toFile()).body().toString())
        .contains("speed (m/s)", "angle = 20 deg", "rear wall");
  }

  @Test
  void aReferenceShowsWhereOurLimitIsThinner() throws IOException {
    Files.writeString(folder.resolve("flat.csv"), "thickness,speed\nmm,m/s\n2.3,1000\n2.3,9000\n");
    JsonNode unsafe =
        Cli.succeed(folder, CURVE + " --param angle=0 --reference flat.csv --json")
            .json()
            .at("/reference/curves/0/unsafe");
    // The wall needs 2.3 at 5300 ± 1190.
    assertThat(unsafe).hasSize(2);
    assertThat(unsafe.at("/0/to").asDouble()).isCloseTo(4110, withinPercentage(10));
    assertThat(unsafe.at("/1/from").asDouble()).isCloseTo(6490, withinPercentage(10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      thickness,speed;mm,km/s;2,1;2,9       | units are not converted
      thickness,speed;2,1;2,9               | has no limit for speed from 2000 to 8000
      thickness,speed;0.002,1000;0.002,9000 | seems to be in another unit
      wall,speed;2,1000;2,9000              | has no column 'thickness'
      thickness,speed;2,3000;3,3000         | row 3 gives a second thickness
      """)
  void aReferenceThatDoesNotFitIsRefused(String rows, String message) throws IOException {
    Files.writeString(folder.resolve("bad.csv"), rows.replace(';', '\n'));
    Cli result = Cli.run(folder, CURVE + " --param angle=0 --reference bad.csv");
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains("bad.csv", message);
  }

  @Test
  void theReportListsEachRunWithItsVerdict() throws IOException {
    Element table =
        Jsoup.parse(folder.resolve("out/report.html").toFile())
            .selectFirst("table:contains(Verdict on rear wall)");
    assertThat(table.text()).contains("speed (m/s)", "Reason", "Residual speed");
    JsonNode runs = Cli.succeed(folder, "inspect study.odm --json").json().get("runs");
    assertThat(runs)
        .hasSize(48)
        .allSatisfy(
            run -> {
              boolean holds =
                  run.at("/parameters/2").asDouble()
                      >= Plugs.needed(
                          run.at("/parameters/0").asDouble(), run.at("/parameters/1").asDouble());
              assertThat(run.at("/walls/body1/verdict").asText())
                  .isEqualTo(holds ? "holds" : "perforated");
              assertThat(run.at("/walls/body1/residualSpeed").asDouble() == 0).isEqualTo(holds);
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      optimize study.odm --minimize body2.speed --limit body1.perforated=0 | which parameters are yours to choose
      optimize study.odm --minimize thickness --against thickness=1:2      | cannot be a threat too
      optimize study.odm --minimize thickness --against speed=3000         | --param fixes one value
      optimize study.odm --minimize thickness --against sped=3000:4000     | --against takes a name from
      optimize study.odm --minimize thickness --against speed=3:7 --limit body1.failed=0 | well outside
      limit study.odm --fails body1.failed --find speed --reference r.csv  | goes with --over
      """)
  void badRequestsAreRefused(String line, String message) {
    Cli result = Cli.run(folder, line);
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }
}
