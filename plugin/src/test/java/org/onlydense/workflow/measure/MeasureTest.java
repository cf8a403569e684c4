package org.onlydense.workflow.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.plugin.Cli;

class MeasureTest {
  @TempDir static Path folder;

  @BeforeAll
  static void simulate() throws IOException {
    ShotRuns.write(folder.resolve("shot"), 6, 1);
    Cli.succeed(folder, "run shot/run.pvd --out out --basis pod --plane x=17.5");
  }

  private static double last(JsonNode found, String name) {
    JsonNode series = found.get("quantities").get(name);
    return series.get(series.size() - 1).doubleValue();
  }

  @ParameterizedTest
  @CsvSource({"shot/run.pvd", "out/model.odm", "out/reconstructed/run.pvd"})
  void filesAndModelsGiveTheClosedForms(String input) throws IOException {
    JsonNode found = Cli.succeed(folder, "measure " + input + " --json --plane x=17.5").json();
    assertThat(found.get("times")).hasSize(ShotRuns.FRAMES);
    assertThat(last(found, "body2.speed")).isCloseTo(3, within(1e-3));
    assertThat(last(found, "body7.mass")).isEqualTo(40);
    assertThat(last(found, "body2.centre.x")).isCloseTo(18, within(1e-3));
    assertThat(last(found, "total.kineticEnergy")).isCloseTo(200, within(0.1));
    assertThat(last(found, "plane1.mass")).isEqualTo(24);
    assertThat(found.at("/quantities/fragments.count").toString()).isEqualTo("[2,3,3,3,3,3,3,3,3]");
    assertThat(found.get("fragments").findValuesAsText("mass")).containsExactly("40", "20", "20");
  }

  @Test
  void aModelIsForecastToLaterTimes() throws IOException {
    JsonNode found = Cli.succeed(folder, "measure out/model.odm --json --times 0.25,5").json();
    assertThat(found.at("/quantities/body2.centre.x/0").asDouble()).isCloseTo(6.75, within(1e-2));
    assertThat(last(found, "body2.centre.x")).isCloseTo(21, within(1e-2));
    // The plane is that of the fit.
    assertThat(last(found, "plane1.mass")).isEqualTo(40);
    assertThat(Cli.succeed(folder, "measure out/model.odm --json --until 5").json().get("times"))
        .hasSize(ShotRuns.FRAMES + 2);
  }

  @Test
  void missingMassesAreUnknownAndVelocitiesAreDifferences() throws IOException {
    ShotRuns.write(folder.resolve("bare"), 6, 1, "mass", "velocity");
    Cli result = Cli.succeed(folder, "measure bare/run.pvd --json");
    assertThat(result.err()).contains("count equally", "differences between frames");
    assertThat(result.json().at("/last/body2.mass/unknown").asText()).contains("--mass");
    assertThat(result.json().at("/quantities/body2.speed"))
        .allSatisfy(speed -> assertThat(speed.asDouble()).isCloseTo(3, within(1e-5)));
  }

  @Test
  void tablesKeepAwkwardNamesWhole() throws IOException {
    Cli result = Cli.succeed(folder, "measure shot/run.pvd --out tables --min-particles 11");
    assertThat(result.out()).contains("Fragments: 1,", "50.0% of the mass is loose");
    try (var table =
        CSVFormat.RFC4180
            .builder()
            .setHeader()
            .get()
            .parse(Files.newBufferedReader(folder.resolve("tables/quantities.csv")))) {
      CSVRecord end = table.getRecords().get(ShotRuns.FRAMES - 1);
      assertThat(end.get("body2.heat, \"T\".max")).isEqualTo("236");
      assertThat(end.get("total.heat, \"T\".mean")).isEqualTo("118");
    }
    assertThat(Files.readAllLines(folder.resolve("tables/fragments.csv")))
        .hasSize(2)
        .last()
        .asString()
        .startsWith("4,1,40,40,");
  }

  @Test
  void theReportSetsTheModelBesideTheSimulation() throws IOException {
    JsonNode report =
        new ObjectMapper().readTree(folder.resolve("out/report.json").toFile()).get("quantities");
    for (String side : List.of("simulation", "model")) {
      assertThat(report.at("/fragmentMasses/" + side).toString()).isEqualTo("[40,20,20]");
      assertThat(report.at("/" + side + "/plane1.mass/8").asInt()).isEqualTo(24);
    }
    assertThat(
            Jsoup.parse(folder.resolve("out/report.html").toFile()).select("figcaption").eachText())
        .contains("Cumulative fragment-mass curve", "body2.speed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          measure shot/run.pvd --link 0                | --link must be positive
          measure shot/run.pvd --plane 1,2,3,0,0,0     | a normal that is not zero
          measure shot/run.pvd --times 9               | outside the run, 0 to 4
          measure shot/run.pvd --fields cold           | has no field 'cold'
          measure shot/run.pvd --param a=1             | --param needs a model
          measure out/model.odm --param a=1            | this one has no parameters
          measure out/model.odm --frames 2:            | is for files
          optimize out/model.odm --minimize total.mass | not of a study
          """)
  void badRequestsAreRefused(String line, String message) {
    Cli result = Cli.run(folder, line);
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }
}
