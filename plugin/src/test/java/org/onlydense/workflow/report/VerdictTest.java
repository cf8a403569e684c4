package org.onlydense.workflow.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.metrics.WorstError;

class VerdictTest {
  private static FieldErrors field(double r2, FieldErrors.@Nullable Worst worst) {
    return new FieldErrors(
        "pod",
        1,
        0,
        null,
        null,
        3,
        r2,
        0.0,
        0.0,
        null,
        new double[] {1},
        List.of(),
        null,
        worst,
        null,
        null);
  }

  @ParameterizedTest
  @CsvSource({
    "0.9999999,good,Good: R² 0.99999",
    "0.95,fair,Fair: R² 0.95000",
    "-1,poor,Poor: R² -1.00000"
  })
  void theWorstFieldDecides(double r2, String grade, String headline) {
    Verdict verdict =
        Verdict.reconstruction(Map.of("a", field(1, null), "b", field(r2, null)), false);
    assertThat(verdict.grade().word()).isEqualTo(grade);
    assertThat(verdict.headline()).isEqualTo(headline);
    assertThat(verdict.detail()).contains("variance of b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "3, 3, 4||good|Holds 3 ahead, as far as tested",
        "1, 2, 9||fair|Holds 2 ahead, of 3 tested",
        "1, 9, 1||fair|Holds 1 ahead, of 3 tested",
        "9, 9, 9||poor|Rough from the first step",
        "2, 2, 2|1|poor|Loses to the ballistic guess x + v*dt"
      })
  void howFarAForecastHolds(String errors, Double ballistic, String grade, String headline) {
    double[] error = Stream.of(errors.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
    var test =
        new Backtest(
            "last-quarter",
            "a",
            "linear",
            10,
            new double[] {1, 2, 3},
            error,
            error,
            new double[3],
            ballistic == null ? null : new double[] {ballistic, ballistic, ballistic},
            new double[] {10, 20, 30},
            null,
            null,
            List.of(),
            List.of(),
            null,
            null);
    Verdict verdict =
        ForecastVerdict.of(
            new ForecastErrors(List.of(), test, null, null, null, ballistic != null));
    assertThat(verdict.grade().word()).isEqualTo(grade);
    assertThat(verdict.headline()).isEqualTo(headline);
  }

  @Test
  void aLargerModelIsNotCalledSmaller() {
    assertThat(Verdict.size(2_000_000, 1_000_000L).headline())
        .isEqualTo("No smaller than its input");
    assertThat(Verdict.size(2_000_000, 1_000_000_000L).headline()).isEqualTo("500 times smaller");
  }

  @ParameterizedTest
  @CsvSource({
    "0,0",
    "1e-10,1e-10",
    "1.5e-7,1.5e-7",
    "-2.346e12,-2.35e12",
    "0.0289,0.0289",
    "3617,3620"
  })
  void numbersHaveThreeDigits(double value, String text) {
    assertThat(Figures.of(value)).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({"0.05,0.01,good", "0.4,0.01,fair", "0.4,0.2,poor"})
  void largeErrorsLowerTheGradeWhateverTheMean(double largest, double percentile, String grade) {
    var error = new WorstError(5400, 0, 7, 0.5, 3, 5000, 100);
    var worst = new FieldErrors.Worst(error, 12L, null, null, largest, percentile, false);
    Verdict verdict = Verdict.reconstruction(Map.of("v", field(0.999, worst)), false);
    assertThat(verdict.grade().word()).isEqualTo(grade);
    assertThat(verdict.detail()).contains("5400", "frame 7, id 12");
  }
}
