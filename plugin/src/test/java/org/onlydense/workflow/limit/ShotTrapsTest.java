package org.onlydense.workflow.limit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.plugin.Cli;

/**
 * Tables on which a careless reading gives a wrong limit. In the series, a probit fit puts the
 * limit at 521.
 */
class ShotTrapsTest {
  private static final int[] SPEEDS = {470, 484, 497, 505, 512, 519, 524, 531, 538, 549, 561, 575};
  private static final String THROUGH = "000001011111";
  private static final String ASK = "--fails result --find speed";

  @TempDir Path folder;

  /** Returns the series with other words, a head for each row, and a shift of its speeds. */
  private static String series(String yes, String no, String head, int shift) {
    return IntStream.range(0, SPEEDS.length)
        .mapToObj(
            k -> head + (SPEEDS[k] + shift) + "," + (THROUGH.charAt(k) == '1' ? yes : no) + "\n")
        .collect(Collectors.joining());
  }

  private static String series(String yes, String no) {
    return "speed,result\n" + series(yes, no, "", 0);
  }

  private Cli run(String table, String request) throws IOException {
    Files.writeString(folder.resolve("s.csv"), table);
    return Cli.run(folder, "limit s.csv --json " + request);
  }

  private JsonNode answer(String table, String request) throws IOException {
    Cli result = run(table, request);
    assertThat(result.code()).as(result.err()).isZero();
    return result.json();
  }

  private JsonNode point(String table, String request) throws IOException {
    JsonNode points = answer(table, request).get("points");
    assertThat(points).hasSize(1);
    return points.get(0);
  }

  private void assertRefused(String table, String request, String... words) throws IOException {
    Cli result = run(table, request);
    assertThat(result.code()).as(result.out()).isEqualTo(2);
    assertThat(result.err()).contains(words);
  }

  private static boolean holds(JsonNode change, double limit) {
    return change.at("/interval/0").asDouble() < limit
        && limit < change.at("/interval/1").asDouble();
  }

  @ParameterizedTest
  @CsvSource({
    "failed,held,!result",
    "fail,pass,!result",
    "P,NP,!result",
    "CP,PP,result",
    "perforated,dent,result",
    "yes,held,result"
  })
  void noWordIsGuessedOrInverted(String yes, String no, String fails) throws IOException {
    assertRefused(
        series(yes, no),
        "--find speed --fails " + fails,
        "'" + yes + "'",
        "'" + no + "'",
        "result=WORD");
  }

  @ParameterizedTest
  @CsvSource({
    "CP,PP,result=cp",
    "CP,PP,result!=PP",
    "yes,no,result",
    "no,yes,!result",
    "failed,held,result"
  })
  void voidShotsAreLeftOutAndNamed(String yes, String no, String fails) throws IOException {
    JsonNode answer =
        answer(
            series(yes, no)
                + "555,No test\n-,no test\n566,%s*\n490,%s?\n570,yawed\n".formatted(yes, no),
            "--find speed --fails " + fails);
    assertThat(answer.at("/points/0")).isEqualTo(point(series("1", "0"), ASK));
    assertThat(answer.get("warnings").toString())
        .contains("'No test' (row 14)", yes + "*", no + "?", "yawed");
  }

  @Test
  void severalWordsOfOneOutcomeAreAskedFor() throws IOException {
    String table =
        "speed,result\n" + series("hole", "dent", "", 0) + series("plug", "bulge", "", 1);
    assertRefused(table, "--find speed --fails result=hole", "--holds");
    assertThat(
            answer(table, "--find speed --fails result=hole,plug --holds dent,bulge")
                .at("/leftOut/count")
                .asInt())
        .isEqualTo(24);
  }

  @ParameterizedTest
  @CsvSource({"brass,steel,45", "brass,steel,400", "6061,7075,60", "2024-T3,,60"})
  void eachAlloyHasItsOwnLimit(String soft, @Nullable String hard, int shift) throws IOException {
    String table =
        "alloy,speed,result\n"
            + series("1", "0", soft + ",", 0)
            + series("1", "0", Objects.toString(hard, "") + ",", shift);
    JsonNode points = answer(table, ASK + " --out out").get("points");
    assertThat(points)
        .hasSize(2)
        .allSatisfy(
            point ->
                assertThat(point.get("value").asDouble())
                    .isCloseTo(
                        point.at("/params/alloy").asText().equals(soft) ? 521 : 521 + shift,
                        within(5.0)));
    assertThat(point(table, ASK + " --param alloy=" + soft).get("value").asDouble())
        .isCloseTo(521, within(6.0));
    assertThat(Files.readAllLines(folder.resolve("out/limit.csv"))).hasSize(3);
    assertRefused(table, ASK + " --param alloy=lead", "no row has 'lead'");
  }

  @Test
  void labelsAndRemarksSplitNothing() throws IOException {
    var table = new StringBuilder("shot,gunner,damage,speed,result\n");
    for (int k = 0; k < SPEEDS.length; k++) {
      table.append(
          "T%d,%s,%s,%d,%c\n"
              .formatted(
                  k,
                  k % 4 % 3 == 0 ? "Kim" : "Lee",
                  THROUGH.charAt(k) == '1' ? "plug" : "dent",
                  SPEEDS[k],
                  THROUGH.charAt(k)));
    }
    assertThat(point(table.toString(), ASK + " --ignore gunner"))
        .isEqualTo(point(series("1", "0"), ASK));
  }

  @Test
  void aValueThatWasNeverShotIsRefused() throws IOException {
    String one = "plate,speed,result\n" + series("1", "0", "6,", 0);
    assertRefused(one, ASK + " --param plate=5.9 --extrapolate", "plate is 6 in every shot");
    String two = one + series("1", "0", "7,", 60);
    assertRefused(two, ASK + " --param plate=9", "well outside", "--extrapolate");
    assertThat(
            point(two, ASK + " --param plate=9 --extrapolate --range speed=400:900")
                .get("value")
                .asDouble())
        .isBetween(620.0, 780.0);
  }

  @Test
  void aWideSearchVouchesOnlyForWhatWasShot() throws IOException {
    JsonNode answer = answer(series("1", "0"), ASK + " --range speed=0:5000");
    assertThat(answer.at("/points/0/value").asDouble()).isCloseTo(521, within(4.0));
    assertThat(answer.at("/range/1").asDouble()).isLessThan(600);
    assertRefused(series("0", "0"), ASK + " --range speed=0:5000", "well outside");
  }

  @ParameterizedTest
  @ValueSource(strings = {"00010111", "00101111", "0001001111", "0100001111", "0000111101"})
  void mixedResultsGiveOneLimit(String through) throws IOException {
    String table =
        IntStream.range(0, through.length())
            .mapToObj(k -> "%d,%c\n".formatted(300 + 9 * k + (k > 3 ? 25 : 0), through.charAt(k)))
            .collect(Collectors.joining("", "speed,result\n", ""));
    assertThat(point(table, ASK).get("changes"))
        .singleElement()
        .satisfies(change -> assertThat(change.get("failsAbove").asBoolean()).isTrue());
  }

  @ParameterizedTest
  @ValueSource(strings = {"01", "000001", "0111111111"})
  void aBracketIsALimit(String through) throws IOException {
    String table =
        IntStream.range(0, through.length())
            .mapToObj(k -> "%d,%c\n".formatted(300 + 20 * k, through.charAt(k)))
            .collect(Collectors.joining("", "speed,result\n", ""));
    assertThat(point(table, ASK).get("value").asDouble())
        .isCloseTo(290 + 20 * through.indexOf('1'), within(10.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void randomOutcomesGiveNoLimit(int seed) throws IOException {
    var random = new Random(7919L * seed);
    var table = new StringBuilder("speed,result\n");
    IntStream.range(0, 20 * seed)
        .forEach(
            k ->
                table
                    .append(400 + random.nextInt(400))
                    .append(random.nextInt(2 + seed % 2) == 0 ? ",1\n" : ",0\n"));
    JsonNode point = point(table.toString(), ASK);
    assertThat(point.get("value").isNull()).isTrue();
    assertThat(point.get("outcome").asText()).isEqualTo("may fail");
    assertThat(point.get("unknown").asText()).contains("no better than");
  }

  /** The curve of Lambert and Jonas, with a little scatter. */
  @ParameterizedTest
  @CsvSource({"v,240,0.9,2,0", "launch,300,0.85,2.5,0", "v,380,0.7,1.7,0.01"})
  void residualSpeedsGiveTheLimitWhenEveryShotWentThrough(
      String name, double limit, double a, double p, double scatter) throws IOException {
    var random = new Random(5);
    String table =
        IntStream.of(420, 470, 560, 690, 800, 950, 1100)
            .mapToObj(
                v ->
                    v
                        + ","
                        + a
                            * Math.pow(Math.pow(v, p) - Math.pow(limit, p), 1 / p)
                            * (1 + scatter * random.nextGaussian()))
            .collect(Collectors.joining("\n", name + ",exit\n", "\n"));
    JsonNode point = point(table, "--fails exit>0 --find " + name);
    assertThat(point.get("value").asDouble()).isCloseTo(limit, withinPercentage(10));
    assertThat(holds(point, limit)).isTrue();
  }

  @Test
  void holesOfShotsThatAllWentThroughGiveNone() throws IOException {
    JsonNode point =
        point("v,hole\n3,2.1\n4,2.3\n5,2.4\n6,2.6\n7,2.7\n", "--fails hole>0 --find v");
    assertThat(point.get("value").isNull()).isTrue();
    assertThat(point.get("outcome").asText()).isEqualTo("fails throughout");
  }

  /** Returns rows of a speed from 300 to 700, a size from 1 to 4, and an outcome. */
  private static List<double[]> shots(int count, long seed, BiPredicate<Double, Double> fails) {
    var random = new Random(7919 * seed);
    return Stream.generate(
            () -> new double[] {300 + 400 * random.nextDouble(), 1 + 3 * random.nextDouble()})
        .limit(count)
        .map(shot -> new double[] {shot[0], shot[1], fails.test(shot[0], shot[1]) ? 1 : 0})
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static String table(
      String size, List<double[]> shots, double speedUnit, double sizeUnit) {
    return shots.stream()
        .map(shot -> shot[0] * speedUnit + "," + shot[1] * sizeUnit + "," + shot[2] + "\n")
        .collect(Collectors.joining("", "speed," + size + ",result\n", ""));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void namesOrderAndUnitsDoNotMatter(int seed) throws IOException {
    List<double[]> shots = shots(30, seed, (speed, size) -> speed > 500);
    JsonNode plain = point(table("size", shots, 1, 1), ASK + " --param size=1.3");
    assertThat(holds(plain, 500)).as(plain.toString()).isTrue();
    Collections.shuffle(shots, new Random(seed));
    assertThat(point(table("size", shots, 1, 1), ASK + " --param size=1.3")).isEqualTo(plain);
    String name = List.of("diameter", "thickness").get(seed % 2);
    JsonNode other = point(table(name, shots, 1e-3, 25.4), ASK + " --param " + name + "=33.02");
    assertThat(holds(other, 0.5)).as(other.toString()).isTrue();
    assertThat(1e3 * other.get("value").asDouble())
        .isCloseTo(plain.get("value").asDouble(), withinPercentage(2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"wall", "diameter"})
  void noNameForcesADirection(String name) throws IOException {
    String ask = "--fails result --param speed=500 --find " + name;
    boolean above = name.equals("wall");
    assertThat(
            point(table(name, shots(14, 1, (speed, size) -> size > 2.5 == above), 1, 1), ask)
                .get("outcome")
                .asText())
        .isEqualTo(above ? "fails above" : "fails below");
    JsonNode changes =
        point(table(name, shots(50, 2, (speed, size) -> size < 1.6 || size > 3.2), 1, 1), ask)
            .get("changes");
    assertThat(changes).hasSize(2);
    assertThat(changes.at("/0/value").asDouble()).isCloseTo(1.6, within(0.2));
    assertThat(changes.at("/1/value").asDouble()).isCloseTo(3.2, within(0.2));
  }

  @Test
  void thePageShowsTheWholeBand() throws IOException {
    JsonNode points =
        answer(
                table("size", shots(24, 3, (speed, size) -> speed > 220 * size), 1, 1),
                ASK + " --over size --range speed=450:550 --out out")
            .get("points");
    JsonNode band =
        new ObjectMapper()
            .readTree(
                Jsoup.parse(folder.resolve("out/limit.html").toFile())
                    .select("[data-chart]")
                    .attr("data-chart"))
            .get("band");
    assertThat(points).anyMatch(point -> point.at("/interval/0").asDouble(999) < 450);
    for (int k = 0; k < points.size(); k++) {
      JsonNode point = points.get(k);
      if (point.at("/interval/0").isNumber()) {
        assertThat(band.at("/low/" + k).asDouble())
            .isCloseTo(point.at("/interval/0").asDouble(), within(0.1));
      } else if (point.get("outcome").asText().equals("may fail")) {
        assertThat(band.at("/low/" + k).asDouble()).isBetween(450.0, 550.0);
      }
    }
  }
}
