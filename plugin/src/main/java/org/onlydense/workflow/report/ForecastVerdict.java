package org.onlydense.workflow.report;

import java.util.List;
import java.util.Optional;
import org.onlydense.rom.Evaluation;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.workflow.report.Verdict.Grade;

/** The plain answer to how far a forecast can be trusted. */
final class ForecastVerdict {
  private static final String TOPIC = "Forecast";

  private ForecastVerdict() {}

  static Verdict of(ForecastErrors forecast) {
    Backtest test = forecast.backtest();
    Double rollout = forecast.rollout().map(Evaluation.Rollout::ratio).orElse(null);
    String baseline = baseline(forecast.moves());
    String later =
        rollout == null
            ? ""
            : " On this input's %d later frames, the error is %s times that of %s."
                .formatted(
                    forecast.rollout().orElseThrow().error().length, Figures.of(rollout), baseline);
    if (test == null) {
      String why = "There is none, because " + forecast.whyUntested() + ".";
      return new Verdict(TOPIC, Grade.UNKNOWN, "No backtest", why + later);
    }
    String detail = evidence(test) + earliestStop(forecast) + later;
    Optional<String> winner = test.betterBaseline();
    if (winner.isPresent() || (rollout != null && rollout > 1.01)) {
      String headline = "Loses to " + winner.orElse(baseline + " on this input");
      return new Verdict(TOPIC, Grade.POOR, headline, detail);
    }
    int held = test.held();
    if (held < 0) {
      return new Verdict(TOPIC, Grade.POOR, "Rough from the first step", detail);
    }
    int last = test.horizons().length - 1;
    String reach = "Holds " + Figures.of(test.horizons()[held]) + " ahead, ";
    reach += held == last ? "as far as" : "of " + Figures.of(test.horizons()[last]);
    return new Verdict(TOPIC, held == last ? Grade.GOOD : Grade.FAIR, reach + " tested", detail);
  }

  private static String baseline(boolean moves) {
    return moves ? "x + v·dt" : "“nothing changes”";
  }

  /** Names the earliest stop that stayed within a spacing, or else the last stop. */
  private static String earliestStop(ForecastErrors forecast) {
    List<Backtest.Stop> stops = forecast.stops();
    for (int k = 0; k < stops.size(); k++) {
      if (forecast.worstFrom(stops.get(k)) <= 1 || k == stops.size() - 1) {
        return " Had the solver stopped early: " + forecast.sentence(stops.get(k)) + ".";
      }
    }
    return "";
  }

  private static String evidence(Backtest test) {
    int last = test.horizons().length - 1;
    double error = test.error()[last];
    double change = test.frozen()[last];
    String text =
        "In a test on %s, the RMS error of %s after a time of %s is %s%s."
            .formatted(
                test.leftOut().isEmpty() ? "the unseen last quarter" : "runs left out",
                test.field(),
                Figures.of(test.horizons()[last]),
                Figures.of(error),
                change > 0 ? ", or " + Figures.percent(error / change) + " of its change" : "");
    String ratio =
        Figures.of(test.ratio()) + " times that of " + baseline(test.ballistic() != null);
    return test.ratio() == null ? text : text + " Over the test it is " + ratio + ".";
  }
}
