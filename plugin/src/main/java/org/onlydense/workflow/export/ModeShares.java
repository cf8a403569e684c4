package org.onlydense.workflow.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.FitReport;
import org.onlydense.rom.FittedRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Score;
import org.onlydense.workflow.text.NumberText;
import org.onlydense.workflow.text.Tables;

/**
 * What each mode does in a model's runs: its coefficient over time, and its share of each field.
 */
public record ModeShares(Model model) {
  /**
   * Returns each mode's share of a field: the sum over frames of its squared coefficient, over that
   * of the field's mean square. The modes are orthonormal, so what the shares lack of 1 is the
   * error.
   */
  public double[] of(int field) {
    double[] squares = new double[count(field)];

    for (FittedRun run : model.runs()) {
      for (double[][] frame : run.history().coefficients()) {
        Arrays.setAll(squares, k -> squares[k] + frame[field][k] * frame[field][k]);
      }
    }
    FitReport.FieldReport report = model.report().fields().get(field);
    FitReport.Saved saved = report.saved();
    // An older model knows its error only on the frames that it did not see.
    Score error = saved == null ? report.unseen() : saved.mean();
    double frames = model.runs().stream().mapToInt(run -> run.history().size()).sum();
    double total =
        Arrays.stream(squares).sum()
            + (error == null ? 0 : error.mse() * frames * model.fields().get(field).components());
    return total > 0 ? Vectors.times(1 / total, squares) : squares;
  }

  /** Returns a mode's coefficient in a field at each of a run's frames. All count from 0. */
  public double[] coefficients(int run, int field, int mode) {
    return Arrays.stream(model.runs().get(run).history().coefficients())
        .mapToDouble(frame -> frame[field][mode])
        .toArray();
  }

  private int count(int field) {
    return model.runs().get(0).history().last()[field].length;
  }

  private IntStream fields() {
    return IntStream.range(0, model.fields().size());
  }

  /**
   * Returns a row for each mode, and a column for each field, which is empty past its last mode.
   */
  public String sharesCsv() {
    List<double[]> shares = fields().mapToObj(this::of).toList();
    List<List<String>> rows =
        new ArrayList<>(
            List.of(Tables.row("mode", model.fields().stream().map(Field::name).toList())));
    IntStream.range(0, fields().map(this::count).max().orElse(0))
        .forEach(
            k ->
                rows.add(
                    Tables.row(
                        String.valueOf(k + 1),
                        shares.stream()
                            .map(all -> k < all.length ? NumberText.exact(all[k]) : "")
                            .toList())));
    return Tables.csv(rows);
  }

  /**
   * Returns a row for each frame of each run, and a column such as {@code pressure.2} for each
   * mode.
   */
  public String coefficientsCsv() {
    List<String> header = new ArrayList<>(List.of("run", "time"));
    fields()
        .forEach(
            f ->
                IntStream.rangeClosed(1, count(f))
                    .forEach(k -> header.add(model.fields().get(f).name() + "." + k)));
    List<List<String>> rows = new ArrayList<>(List.of(header));
    for (int run = 0; run < model.runs().size(); run++) {
      History history = model.runs().get(run).history();
      for (int j = 0; j < history.size(); j++) {
        double[] values =
            Vectors.join(
                new double[] {run + 1, history.times()[j]},
                Vectors.join(history.coefficients()[j]));
        rows.add(Arrays.stream(values).mapToObj(NumberText::exact).toList());
      }
    }
    return Tables.csv(rows);
  }
}
