package org.onlydense.rom.forecast;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.dynamics.Candidate;
import org.onlydense.rom.dynamics.Effort;
import org.onlydense.rom.dynamics.Order;

/** The verdict of the backtests: candidates from best to worst, and how far to trust the best. */
public final class Selection {
  private final Function<Subsystem, List<Candidate>> ranking;
  private final @Nullable Backtest backtest;
  private final @Nullable Calibration calibration;

  Selection(
      Function<Subsystem, List<Candidate>> ranking,
      @Nullable Backtest backtest,
      @Nullable Calibration calibration) {
    this.ranking = ranking;
    this.backtest = backtest;
    this.calibration = calibration;
  }

  /** Refits the best candidates on all frames, passing over any that then diverge. */
  public Forecaster refit(
      List<Field> fields, List<History> runs, Effort effort, Progress progress) {
    List<Subsystem> subsystems = Subsystem.of(fields, runs);
    if (subsystems.get(0).order() == Order.SECOND
        && subsystems.get(0).fields().length == 2
        && Subsystem.pace(runs) != 1) {
      progress.warn(
          String.format(
              Locale.ROOT,
              "particles move %.3g times as fast as '%s' says; time or velocity is in other units, which the forecast allows for",
              Subsystem.pace(runs),
              fields.get(1).name()));
    }
    List<Propagator> propagators = new ArrayList<>();
    for (int s = 0; s < subsystems.size(); s++) {
      var share =
          new Effort(
              effort.steps(),
              effort.deadline().share(1.0 / (subsystems.size() - s)),
              effort.seed());
      propagators.add(firstStable(subsystems.get(s), runs, share));
    }
    return new Forecaster(propagators, backtest, calibration);
  }

  private Propagator firstStable(Subsystem subsystem, List<History> runs, Effort effort) {
    History run = runs.get(0);
    List<Candidate> candidates = ranking.apply(subsystem);
    for (int c = 0; ; c++) {
      Propagator propagator = Propagator.fit(candidates.get(c), subsystem, runs, effort);
      try {
        Propagator.predict(List.of(propagator), run, new double[] {run.end() + run.duration() / 3});
        return propagator;
      } catch (DataException diverged) {
        if (c + 1 == candidates.size()) {
          throw diverged;
        }
      }
    }
  }
}
