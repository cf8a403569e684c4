package org.onlydense.workflow.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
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
import org.onlydense.rom.measure.Quantity;

class AnswerTest {
  private static final String QUICK = " --basis pod --dynamics linear";
  private static final Path PLATE = Path.of("../examples/plate").toAbsolutePath().normalize();

  @TempDir Path folder;

  /** A sheet that drifts, with an array of each kind that a solver may write beside its fields. */
  private void write(String name, boolean heated) throws IOException {
    try (SeriesWriter writer =
        SeriesWriter.create(folder.resolve(name), WriteOptions.defaults(), List.of())) {
      for (int j = 0; j < 12; j++) {
        int t = j;
        Function<IntToDoubleFunction, double[]> each =
            value -> IntStream.range(0, 100).mapToDouble(value).toArray();
        double[] points =
            IntStream.range(0, 300)
                .mapToDouble(
                    c ->
                        c % 3 == 0
                            ? c / 3 % 10 + 0.05 * t * Math.sin(c)
                            : c % 3 == 1 ? Math.floorDiv(c, 30) : 0)
                .toArray();
        List<DataArray> arrays =
            new ArrayList<>(
                List.of(
                    DataArray.of("wave", 1, each.apply(i -> Math.sin(i + 0.3 * t))),
                    DataArray.of("late", 1, each.apply(i -> t < 9 ? 0 : i)),
                    DataArray.of("zero", 1, each.apply(i -> 0)),
                    DataArray.of(
                        "broken", 1, each.apply(i -> t == 5 && i % 2 == 0 ? Double.NaN : i * t)),
                    DataArray.of(
                        "label", 1, IntStream.range(0, 100).map(i -> (i + t) % 7).toArray())));
        if (j % 2 == 0) {
          arrays.add(DataArray.of("rare", 1, each.apply(i -> i + t)));
        }
        if (heated) {
          arrays.add(DataArray.of("heat", 1, each.apply(i -> i * t)));
        }
        writer.add(j, Frame.of(DataArray.of("Points", 3, points), arrays, List.of()));
      }
      writer.commit();
    }
  }

  private JsonNode inspect(Object model) throws IOException {
    return Cli.succeed(folder, "inspect " + model + " --json").json();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run a --out out|displacement wave late heat",
        "run a b --out out|displacement wave late",
        "run a --out out --fields none|displacement",
        "run a --out out --fields label|displacement label",
        "fit a --out out/model.odm|displacement"
      })
  void runModelsWhatChangesAndCanBeModelled(String line, String fields) throws IOException {
    write("a", true);
    write("b", false);
    Cli result = Cli.succeed(folder, line + QUICK);
    assertThat(inspect("out/model.odm").get("reconstruction").fieldNames())
        .toIterable()
        .containsExactly(fields.split(" "));
    for (String name : List.of("broken", "label", "rare")) {
      assertThat(result.err().contains("array '" + name + "' is not modelled"))
          .isEqualTo(fields.contains("wave"));
    }
  }

  @Test
  void theAnswerIsShortAndTheSameEverywhereAndItsCommandWorks() throws IOException {
    write("a", false);
    String out = Cli.succeed(folder, "run a --out out --modes 1 --dt 0.5" + QUICK).out();
    assertThat(out)
        .startsWith("What happened: 100 particles move from time 0 to 5.5")
        .doesNotContain("MSE");
    assertThat(out.lines().count()).isLessThan(25);
    JsonNode answer =
        new ObjectMapper().readTree(folder.resolve("out/report.json").toFile()).get("answer");
    assertThat(answer.get("notFor").toString()).contains("Replaying wave");
    assertThat(answer.get("goodFor").toString())
        .contains("Replaying displacement")
        .doesNotContain("wave");
    String page = Jsoup.parse(folder.resolve("out/report.html")).select("#answer").text();
    answer.get("notFor").forEach(use -> assertThat(page).contains(use.asText()));

    String next =
        out.lines().filter(line -> line.startsWith("  onlydense fit")).findFirst().orElseThrow();
    assertThat(Cli.succeed(folder, next.substring("  onlydense ".length())).out())
        .contains("onlydense evaluate");
    JsonNode better = inspect("out/model-bounded.odm");
    assertThat(better.at("/times/1").asDouble()).isEqualTo(0.5);
    assertThat(better.at("/reconstruction/wave/worst/largestShare").asDouble())
        .isLessThanOrEqualTo(0.01);
    assertThat(Cli.succeed(folder, "inspect out/model.odm --tables").out()).contains("MSE");
  }

  @ParameterizedTest
  @ValueSource(strings = {"l00.odm", "l01.odm", "l02.odm", "l17.odm"})
  void theOutcomeIsThatOfMeasure(String name) throws IOException {
    JsonNode measured =
        Cli.succeed(folder, "measure " + PLATE.resolve(name) + " --times last --json")
            .json()
            .get("quantities");
    assertThat(inspect(PLATE.resolve(name)).at("/answer/happened/walls/body1").asText())
        .isEqualTo(
            measured.at("/body1.perforated/0").asInt() == 1
                ? "perforated"
                : measured.at("/body1.failed/0").asInt() == 1 ? "torn_or_spalled" : "holds");
  }

  @Test
  void aShotThatIsCutShortIsNoPassAndSaysWhy() throws IOException {
    assertThat(Cli.succeed(folder, "fit EXAMPLE --frames :5 --out m.odm" + QUICK).out())
        .startsWith("What happened: whether body0")
        .contains("is unknown", "no pass");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 1e6})
  void aValueNearZeroGetsAnAbsoluteErrorInAnyUnits(double unit) {
    Quantity stopped = Quantity.of("body1.speed");
    Quantity flying = Quantity.of("body2.speed");
    var both =
        new Comparison(
            "reconstruction",
            true,
            null,
            null,
            new double[] {0, 1},
            List.of(stopped, flying),
            Map.of(
                stopped,
                new double[] {500 * unit, 1e-3 * unit},
                flying,
                new double[] {0, 100 * unit}),
            Map.of(),
            Map.of(),
            Map.of(
                stopped,
                new double[] {500 * unit, 0.07 * unit},
                flying,
                new double[] {0, 80 * unit}));
    assertThat(both.difference(stopped)).isEmpty();
    assertThat(both.error(stopped)).isCloseTo(0.069 * unit, within(1e-9 * unit));
    assertThat(both.difference(flying)).hasValueCloseTo(-0.2, within(1e-9));
    assertThat(both.lost()).containsExactly(flying);
  }
}
