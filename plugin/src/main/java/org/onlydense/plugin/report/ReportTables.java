package org.onlydense.plugin.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import org.apache.commons.text.WordUtils;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.StudyReport;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.workflow.export.Drift;
import org.onlydense.workflow.measure.QuantityFit;
import org.onlydense.workflow.report.Comparison;
import org.onlydense.workflow.report.FieldErrors;
import org.onlydense.workflow.report.Figures;
import org.onlydense.workflow.report.ForecastErrors;
import org.onlydense.workflow.report.Report;
import org.onlydense.workflow.report.StudyErrors;
import org.onlydense.workflow.text.NumberText;
import org.onlydense.workflow.text.Tables;

/** The tables of a report. */
final class ReportTables {
  private ReportTables() {}

  static Table scores(Report report) {
    String pod = report.evaluation() == null ? "POD R²" : "POD R² at the fit";
    var table =
        new Table(
            report.scoresATrial() ? "A trial fit, on frames hidden from it" : "Unseen frames",
            "Field|Frames|R²|MSE|MAE|" + pod + "|Network alone");
    for (var field : report.reconstruction().entrySet()) {
      FieldErrors score = field.getValue();
      table.add(
          field.getKey(),
          score.unseenFrames(),
          Figures.r2(score.r2()),
          score.mse(),
          score.mae(),
          Figures.r2(score.podR2()),
          Figures.r2(score.networkR2()));
    }
    return table;
  }

  static Table saved(Report report) {
    var table =
        new Table(
            "The saved model, on all of its own frames",
            "Field|Modes|Mean R²|Worst frame's R²|At time");
    report
        .reconstruction()
        .forEach(
            (name, field) -> {
              var saved = field.saved();
              if (saved != null && report.evaluation() == null) {
                table.add(
                    name,
                    field.modes(),
                    Figures.r2(saved.mean().r2()),
                    Figures.r2(saved.leastR2()),
                    saved.leastR2() == null ? null : (Double) saved.time());
              }
            });
    return table;
  }

  /** Has a row for each field whose worst errors are known. */
  static Table worst(Report report) {
    var table =
        new Table(
            "Worst errors, over all particles and frames",
            "Field|Largest|At|99.9% are within|Largest of a component|Bound");
    for (var field : report.reconstruction().entrySet()) {
      FieldErrors.Worst worst = field.getValue().worst();
      if (worst != null) {
        table.add(
            field.getKey(),
            worst.largestText(),
            worst.place(),
            worst.percentileText(),
            worst.error().component(),
            field.getValue().bound());
      }
    }
    return table;
  }

  static List<Table> forecast(ForecastErrors forecast) {
    var checks = new Table("Checks");
    Backtest test = forecast.backtest();
    if (test != null && test.coverage() != null) {
      checks.add("Errors inside the 90% uncertainty", Figures.percent(test.coverage()));
    }
    Drift drift = forecast.drift().orElse(null);
    if (drift != null) {
      String what = " drift in the forecast " + (drift.byMass() ? "(by mass)" : "(equal masses)");
      checks.add("Momentum" + what, Figures.percent(drift.momentum()));
      checks.add("Kinetic energy" + what, Figures.percent(drift.kineticEnergy()));
    }
    if (test == null) {
      return Table.filled(checks);
    }
    var stops =
        new Table(
            "Had the solver stopped early",
            "Stopped at|The rest stayed within (spacings)|Error over that of x + v·dt|Inside the uncertainty");
    for (Backtest.Stop stop : forecast.stops()) {
      stops.add(
          Figures.of(stop.time()), stop.spacings(), stop.ratio(), Figures.percent(stop.coverage()));
    }
    var errors =
        new Table(
            "Backtest: RMS error of " + test.field(),
            "Time ahead|Forecast|In spacings|From the basis|From the dynamics|x + v·dt|Nothing changes");
    for (int j : Vectors.spread(0, test.horizons().length, 4)) {
      errors.add(
          Figures.of(test.horizons()[j]),
          test.error()[j],
          ForecastErrors.spacings(test, j),
          test.basisError()[j],
          test.dynamicsError()[j],
          test.ballistic() == null ? null : (Double) test.ballistic()[j],
          test.frozen()[j]);
    }
    var steps =
        new Table("One step ahead", "Field|R²|R² of “nothing changes”|Error over that one's");
    for (Backtest.OneStep step : test.oneStep()) {
      steps.add(
          step.field(),
          Figures.r2(step.model().r2()),
          Figures.r2(step.unchanged().r2()),
          ForecastErrors.stepRatio(step));
    }
    var runs = new Table("Runs left out", "Run|Relative error|Of the nearest run");
    test.leftOut().forEach(run -> runs.add(run.run(), run.relativeError(), run.nearestRunError()));
    return Table.filled(stops, errors, steps, runs, checks);
  }

  static Table cloud(StudyErrors study) {
    String caption = "The last frame of runs left out; below 0 the prediction is too gentle";
    var table = new Table(caption, "Error of|Mean|Mean size|Least|Greatest");
    for (var entry : study.cloud().entrySet()) {
      StudyErrors.Signed error = entry.getValue();
      StudyErrors.Absolute plain = error.absolute();
      if (plain != null) {
        StudyErrors.Signed energy = plain.error();
        table.add(
            entry.getKey() + ", absolute; values reach " + Figures.of(plain.largest()),
            signed(energy.mean()),
            energy.meanSize(),
            signed(energy.least()),
            signed(energy.greatest()));
        continue;
      }
      boolean signed = !entry.getKey().equals("distance");
      table.add(
          entry.getKey(),
          percent(error.mean(), signed),
          percent(error.meanSize(), false),
          percent(error.least(), signed),
          percent(error.greatest(), signed));
    }
    return table;
  }

  private static String signed(double value) {
    return (value > 0 ? "+" : "") + Figures.of(value);
  }

  private static String percent(double share, boolean signed) {
    return String.format(Locale.ROOT, signed ? "%+.1f%%" : "%.1f%%", 100 * share);
  }

  /** Has a row for each run of a study. */
  static Table runs(Report report) {
    List<String> head = head(report);
    head.add(1, "Input");
    for (String wall : report.runs().get(0).walls().keySet()) {
      String name = report.labels().worded(wall);
      head.addAll(List.of("Verdict on " + name, "Reason", "Residual speed"));
    }
    var table = new Table("The runs", head, new ArrayList<>());
    for (Report.Input run : report.study() == null ? List.<Report.Input>of() : report.runs()) {
      List<@Nullable Object> cells = new ArrayList<>(List.of(run.input()));
      cells.addAll(parameters(report, run));
      run.walls()
          .values()
          .forEach(
              wall ->
                  cells.addAll(
                      Arrays.asList(
                          wall.verdict(),
                          report.labels().worded(wall.reason()),
                          wall.residualSpeed())));
      table.add(Integer.toString(table.rows().size() + 1), cells.toArray());
    }
    return table;
  }

  private static List<String> head(Report report) {
    return new ArrayList<>(
        Tables.row("Run", report.parameters().stream().map(report.labels()::axis).toList()));
  }

  private static List<String> parameters(Report report, Report.Input run) {
    List<String> cells = new ArrayList<>();
    for (double value : run.parameters()) {
      List<String> choices = report.choices().get(report.parameters().get(cells.size()));
      cells.add(choices == null ? NumberText.brief(value) : choices.get((int) value));
    }
    return cells;
  }

  static Table leftOut(Report report, StudyErrors study) {
    List<String> head = head(report);
    study.errors().keySet().forEach(field -> head.add("Error of " + field));
    head.addAll(List.of("With the nearest run", "Outside the common shape"));
    var table = new Table("Each run predicted from the others", head, new ArrayList<>());
    for (int r = 0; r < report.runs().size(); r++) {
      List<Object> cells = new ArrayList<>(parameters(report, report.runs().get(r)));
      StudyErrors.LeftOut run = study.leftOut().get(r);
      run.errors().values().forEach(error -> cells.add(Figures.percent(error)));
      cells.addAll(List.of(Figures.percent(run.nearestRunError()), Figures.percent(run.misfit())));
      table.add(Integer.toString(r + 1), cells.toArray());
    }
    return table;
  }

  static Table choices(StudyErrors study) {
    var table =
        new Table(
            "What the fit chose",
            "Body|Morph follows the motion|Scaled in time|Scaled in amplitude|Scatter restored|Logarithm of");
    for (var body : study.bodies().entrySet()) {
      StudyReport.Part part = body.getValue().part();
      table.add(
          body.getKey(),
          part.warped(),
          part.scaledInTime(),
          part.scaledInAmplitude(),
          body.getValue().corrected(),
          part.logarithms().isEmpty() ? null : String.join(", ", part.logarithms()));
    }
    return table;
  }

  static Table fits(Report report) {
    var table =
        new Table(
            "Final quantities of runs left out",
            "Quantity|Left-out error|Standard deviation|In the 90% interval");
    for (QuantityFit fit : report.fits()) {
      String inside = fit.covered() + " of " + fit.simulated().length;
      table.add(report.labels().worded(fit.name()), fit.leftOutError(), fit.deviation(), inside);
    }
    return table;
  }

  static Table comparison(Comparison both, Collection<Quantity> names) {
    String caption =
        "Quantities at time " + NumberText.brief(both.times()[both.times().length - 1]);
    var table =
        new Table(
            caption, "Quantity|Simulation|" + WordUtils.capitalize(both.source()) + "|Difference");
    for (Quantity name : names) {
      OptionalDouble share = both.difference(name);
      String difference =
          share.isEmpty()
              ? signed(both.error(name))
              : String.format(Locale.ROOT, "%+.2f%%", 100 * share.getAsDouble())
                  .replaceAll("^.0\\.00%", "0.00%");
      table.add(
          name.toString(),
          NumberText.brief(Comparison.last(both.simulation(), name)),
          NumberText.brief(Comparison.last(both.model(), name)),
          difference);
    }
    return table;
  }

  static Table settings(Report report) {
    var table = new Table("");
    table.add("Model", report.model());
    for (Report.Input run : report.runs()) {
      var text = new StringBuilder(run.input());
      for (int p = 0; p < report.parameters().size(); p++) {
        text.append(", ")
            .append(report.parameters().get(p))
            .append(" = ")
            .append(run.parameters()[p]);
      }
      table.add("Fitted on", text);
    }
    double[] times = report.times();
    String span = ", from " + Figures.of(times[0]) + " to " + Figures.of(times[times.length - 1]);
    table.add("Particles", Figures.count(report.particles()));
    table.add("Frames", times.length + span);
    table.add("Matched by", Objects.requireNonNullElse(report.id(), "order"));
    for (var field : report.reconstruction().entrySet()) {
      FieldErrors fit = field.getValue();
      String steps = fit.steps() > 0 ? ", " + Figures.count(fit.steps()) + " training steps" : "";
      table.add("Basis of " + field.getKey(), fit.basis() + ", " + fit.modes() + " modes" + steps);
    }
    report.forecast().dynamics().forEach(name -> table.add("Dynamics", name));
    table.add("Fit", Figures.of(report.fitSeconds()) + " s on " + report.device());
    List<String> options = new ArrayList<>();
    report.settings().forEach((option, value) -> options.add("--" + option + " " + value));
    table.add("Options", String.join(" ", options));
    return table;
  }
}
