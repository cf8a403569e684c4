package org.onlydense.workflow.limit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.plugin.Cli;

/** {@code limit} on tables of shots, in which a ball fails from a diameter of 2 + speed / 4. */
class ShotTableTest {
  private static final String ASK = "limit shots.csv --find diam --param v=4 --json --fails ";

  @TempDir Path folder;

  private static String table(String yes, String no) {
    var text = new StringBuilder("lab,diam,v,<b>hole</b>,result\n-,mm,km/s,mm,-\n");
    for (int speed = 2; speed <= 6; speed += 2) {
      for (double diameter = 1.625; diameter < 5; diameter += 0.25) {
        boolean fails = diameter > 2 + speed / 4.0;
        text.append(
            "A %d,%s,%1$d,%d,%s\n".formatted(speed, diameter, fails ? 7 : 0, fails ? yes : no));
      }
    }
    return text.toString();
  }

  private Cli run(String table, String line) throws IOException {
    Files.writeString(folder.resolve("shots.csv"), table);
    return Cli.run(folder, line);
  }

  private static void assertLimit(Cli result) throws IOException {
    assertThat(result.code()).as(result.err()).isZero();
    JsonNode point = result.json().at("/points/0");
    assertThat(point.get("value").asDouble()).isBetween(2.875, 3.125);
    assertThat(3.0)
        .isBetween(point.at("/interval/0").asDouble(), point.at("/interval/1").asDouble());
  }

  @ParameterizedTest
  @CsvSource({
    "1,0,result",
    "TRUE,FALSE,result",
    "P,NP,result",
    "hole,dent,result=hole",
    "hole,dent,result!=dent",
    "0,1,!result",
    "5,0,result>0"
  })
  void outcomesAreReadAsPeopleWriteThem(String yes, String no, String condition)
      throws IOException {
    assertLimit(run(table(yes, no), ASK + condition));
  }

  @Test
  void aGermanSheetWithATitleAndAGapIsRead() throws IOException {
    String text =
        "\uFEFFShots of May\r\n\r\n"
            + table("1", "0").replace(',', ';').replace('.', ',').replace("\n", "\r\n")
            + "B;3;4;;\r\n";
    Cli result = run(text, ASK + "result");
    assertLimit(result);
    assertThat(result.err()).contains("1 of its rows lack", "<b>hole</b> are pooled");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "P|F|result|is no plain yes or no",
        "1|0|outcome|has no column 'outcome'",
        "hole|dent|result=Loch|no row has 'Loch'",
        "3 mm|0|result>0|must be a plain number",
        "1|0|diam>3|is the outcome"
      })
  void whatCouldBeMisreadIsRefused(String yes, String no, String condition, String message)
      throws IOException {
    Cli result = run(table(yes, no), ASK + condition);
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }

  @Test
  void noChangeWithinTheRangeIsNull() throws IOException {
    JsonNode point = run(table("1", "0"), ASK + "result --range diam=4:4.5").json().at("/points/0");
    assertThat(point.get("value").isNull()).isTrue();
    assertThat(point.get("outcome").asText()).isEqualTo("fails throughout");
  }

  @Test
  void theCurveIsWrittenWithTestsInTheirOwnUnits() throws IOException {
    Files.writeString(
        folder.resolve("lab.csv"),
        "diam,v,perforated\ncm,km/s,\n0.2,3,no\n0.4,3,yes\n0.21,5,yes\n");
    String line =
        "limit shots.csv --fails result --find diam --over v --ignore lab --tests lab.csv --json --out out";
    assertThat(run(table("1", "0"), line).err()).contains("'diam' is in cm and the curve in mm");
    JsonNode answer = Cli.succeed(folder, line + " --tests-param diam=10*diam").json();
    assertThat(answer.get("points"))
        .hasSize(41)
        .allSatisfy(
            point ->
                assertThat(point.get("value").asDouble())
                    .isCloseTo(2 + point.at("/params/v").asDouble() / 4, within(0.15)));
    assertThat(answer.at("/tests/right").asInt()).isEqualTo(2);
    assertThat(answer.at("/tests/missedFailures").asInt()).isEqualTo(1);
    assertThat(Files.readAllLines(folder.resolve("out/limit.csv")))
        .hasSize(42)
        .startsWith("v,diam,diam.low,diam.high,outcome");
    String page = Files.readString(folder.resolve("out/limit.html"));
    assertThat(page).contains("&lt;b&gt;hole").doesNotContain("<b>hole");
    assertThat(page.split("hollow&quot;", -1)).hasSize(1 + 42 + 3);
  }

  @Test
  void headersMatchInAnyCaseAndShotsMayBeNumberedWithAHash() throws IOException {
    String text =
        table("1", "0")
            .replace("diam,v", "Diam,V")
            .replace("result", "RESULT")
            .replace("A ", "#")
            .replace(',', '|');
    assertLimit(run(text, ASK + "result"));
  }

  @Test
  void aColumnOfTheVeryNameWinsOverOneInAnotherCase() throws IOException {
    assertLimit(run(table("1", "0").replace("lab,", "V,"), ASK + "result"));
  }

  @Test
  void aDecimalCommaDoesNotShiftARow() throws IOException {
    assertThat(run(table("1", "0") + "B,3,5,4,0,0\n", ASK + "result").err())
        .contains("6 values for 5 columns");
  }
}
