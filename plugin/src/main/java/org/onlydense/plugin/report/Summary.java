package org.onlydense.plugin.report;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Evaluation;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.export.Drift;
import org.onlydense.workflow.report.FieldErrors;
import org.onlydense.workflow.report.Figures;
import org.onlydense.workflow.report.ForecastErrors;
import org.onlydense.workflow.report.Report;
import org.onlydense.workflow.report.StudyErrors;
import org.onlydense.workflow.report.Verdict;

/** The figures of a report as text. */
public final class Summary {
  private static final int MOST_RUNS = 8;

  private final StringBuilder text = new StringBuilder();
  private final Report report;

  private Summary(Report report) {
    this.report = report;
  }

  /** Returns the model's size, a study's errors on unseen designs, and then the other scores. */
  public static String of(Report report) {
    var summary = new Summary(report).size().designs().add(ReportTables.fits(report));
    return summary
        .reconstruction()
        .add(ReportTables.saved(report))
        .worst()
        .forecast()
        .comparison()
        .deletion()
        .text
        .toString();
  }

  /** Returns only whether the model can replace the files. */
  public static String ofDeletion(Report report) {
    return new Summary(report).deletion().text.toString().stripLeading();
  }

  /** Returns only the scores of a study's designs, or of forecasts. */
  public static String ofPrediction(Report report, boolean design) {
    var summary = new Summary(report);
    return (design ? summary.designs() : summary.forecast()).text.toString().stripLeading();
  }

  private Summary line(String format, Object... values) {
    text.append(String.format(Locale.ROOT, format, values).stripTrailing()).append('\n');
    return this;
  }

  private Summary add(Table table) {
    text.append(table.text());
    return this;
  }

  private static String number(String format, @Nullable Double value) {
    return value == null ? "-" : String.format(Locale.ROOT, format, value);
  }

  private static String r2(@Nullable Double value) {
    return value == null ? "-" : Figures.r2(value);
  }

  /** Returns only the size of the model and of its run. */
  static String ofSize(Report report) {
    return new Summary(report).size().text.toString();
  }

  private Summary size() {
    var modes =
        report.reconstruction().values().stream().mapToInt(FieldErrors::modes).summaryStatistics();
    line(
        "%d particles, %s%d frames; %s basis of %s; fitted in %.0f s",
        report.particles(),
        report.runs().size() > 1 ? report.runs().size() + " runs of " : "",
        report.frames(),
        report.firstField().basis(),
        (modes.getMin() < modes.getMax() ? modes.getMin() + " to " : "")
            + modes.getMax()
            + (modes.getMax() == 1 ? " mode" : " modes"),
        report.fitSeconds());
    Long input = report.inputBytes();
    String against = input == null ? "" : ", the input " + Figures.bytes(input);
    return line(
        "The model takes %s%s%s",
        Figures.bytes(report.modelBytes()),
        against,
        report.spacing().isEmpty() ? "" : "; spacing of " + report.spacing());
  }

  private Summary designs() {
    StudyErrors study = report.study();
    if (study == null) {
      return this;
    }
    line(
        "\nEach of the %d runs predicted from the others (norm of the error over that of the field)",
        study.leftOut().size());
    String ofFirst =
        number("   worst %.4f", study.worstError())
            + number("; the nearest run in its place %.4f", study.nearestRunError());
    for (var field : study.errors().entrySet()) {
      line("  %-16s %9.4f%s", field.getKey(), field.getValue(), ofFirst);
      ofFirst = "";
    }
    StudyErrors.LeftOut worst = study.worstFit();
    if (study.morphed() && worst.misfit() == 0) {
      line("  Every run fits the common shape to within a particle spacing");
    } else if (study.morphed()) {
      line(
          "  The worst fit to the common shape leaves %s of a body outside it, in %s",
          Figures.percent(worst.misfit()), worst.input());
    }
    return add(ReportTables.cloud(study));
  }

  private Summary reconstruction() {
    int unseen = report.firstField().unseenFrames();
    if (unseen == 0) {
      return line("\nReconstruction is not scored: the basis was fitted on every frame");
    }
    String columns = "  %-16s %9s %10s %10s %9s   %s";
    String network = "network alone" + (report.evaluation() == null ? "" : " (both at the fit)");
    line(
        "\nReconstruction of %d unseen frames%s",
        unseen, report.scoresATrial() ? ", by a trial fit" : "");
    line(columns, "field", "R2", "MSE", "MAE", "POD R2", network);
    for (var field : report.reconstruction().entrySet()) {
      FieldErrors score = field.getValue();
      line(
          columns,
          field.getKey(),
          r2(score.r2()),
          number("%.2e", score.mse()),
          number("%.2e", score.mae()),
          r2(score.podR2()),
          r2(score.networkR2()));
    }
    return this;
  }

  private Summary worst() {
    String columns = "  %-16s %-28s %-28s %s";
    for (Table table : Table.filled(ReportTables.worst(report))) {
      line("\n%s", table.caption());
      line(columns, "field", "largest", "99.9% are within", "the largest is at");
      for (Table.Row row : table.rows()) {
        line(columns, row.name(), row.cells().get(0), row.cells().get(2), row.cells().get(1));
      }
    }
    return this;
  }

  private Summary forecast() {
    ForecastErrors forecast = report.forecast();
    String dynamics = String.join("; ", forecast.dynamics());
    if (report.study() != null) {
      // The study's own section has the test on runs left out.
      return line("\nPast the end of a fitted run, forecasts use: %s", dynamics);
    }
    line("\nForecasts use: %s", dynamics);
    if (forecast.backtest() == null) {
      line("  no backtest: %s", forecast.whyUntested());
    } else {
      backtest(forecast.backtest());
    }
    Evaluation.Rollout later = forecast.rollout().orElse(null);
    if (later != null) {
      line(
          "  on the %d frames after the model's end: %s of the baseline's error",
          later.error().length, number("%.2f", later.ratio()));
    }
    Drift drift = forecast.drift().orElse(null);
    if (drift != null) {
      line(
          "  drift over this forecast (%s): momentum %.2f%%, kinetic energy %+.1f%%",
          drift.byMass() ? "by mass" : "equal masses",
          100 * drift.momentum(),
          100 * drift.kineticEnergy());
    }
    return this;
  }

  private void backtest(Backtest test) {
    double[] ballistic = test.ballistic();
    String baseline = ballistic != null ? "x + v*dt" : "\"nothing changes\"";
    line(
        "Backtest on %s, unseen: %s",
        test.leftOut().isEmpty() ? "the last quarter" : "runs left out",
        test.ratio() == null
            ? baseline + " is exact there"
            : number("%.2f", test.ratio()) + " of the error of " + baseline);
    line(
        "  time ahead  RMS error   of basis   dynamics   x + v*dt  no change %10s",
        test.spacing() == null ? "" : "spacings");
    for (int j : Vectors.spread(0, test.horizons().length, 3)) {
      line(
          "  %-10.2e %10.2e %10.2e %10.2e %10s %10.2e %10s",
          test.horizons()[j],
          test.error()[j],
          test.basisError()[j],
          test.dynamicsError()[j],
          ballistic == null ? "-" : number("%.2e", ballistic[j]),
          test.frozen()[j],
          test.spacing() == null ? "" : Figures.of(ForecastErrors.spacings(test, j)));
    }
    report.forecast().stops().forEach(stop -> line("  %s", report.forecast().sentence(stop)));
    for (Backtest.OneStep step : test.oneStep()) {
      line(
          "  one step, %s: R2 %s (no change: %s), %s of the error of no change",
          step.field(),
          r2(step.model().r2()),
          r2(step.unchanged().r2()),
          ForecastErrors.stepRatio(step));
    }
    if (test.coverage() != null) {
      line("  the 90%% uncertainty covered %.0f%% of the errors", 100 * test.coverage());
    }
    if (test.leftOut().size() <= MOST_RUNS) {
      for (Backtest.LeftOut run : test.leftOut()) {
        line(
            "  without %s: relative error %.3f (nearest run: %s)",
            run.run(), run.relativeError(), number("%.3f", run.nearestRunError()));
      }
    }
  }

  private Summary comparison() {
    report.comparison().ifPresent(both -> add(ReportTables.comparison(both, both.headlines())));
    return this;
  }

  private Summary deletion() {
    Verdict verdict = report.deletionVerdict();
    return line("\n%s\n  %s", verdict.topic(), verdict.detail().replace(". ", ".\n  "));
  }
}
