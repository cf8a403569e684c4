package org.onlydense.rom;

import java.util.BitSet;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.Anchor;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.forecast.Forecaster;
import org.onlydense.rom.forecast.Frames;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.forecast.RestingBodies;
import org.onlydense.rom.legacy.RunSet;

/** How a model forecasts runs that it was not fitted on. One way is chosen when it is made. */
interface NewRuns {
  /** Predicts a run from its parameters alone, from its first frame on. */
  Forecast predict(Forecast.Points at, DesignPoint design);

  /** Continues observed frames. If they give no parameters, those are estimated. */
  Forecast after(Forecast.Points at, Run observed, History past);

  /** Continues coefficients alone. */
  Forecast after(Forecast.Points at, History past);

  /** Returns the frame times of the fitted run whose parameters are nearest. */
  double[] timesNear(DesignPoint design);

  static NewRuns of(Reduction model, @Nullable DesignPredictor study) {
    Backtest test = study == null ? null : study.scores().backtest();
    return study == null || test == null ? new RolledOut(model) : new Blended(study, test);
  }

  /** By the dynamics, which is also how the studies of formats 1 and 2 gave designs. */
  record RolledOut(Reduction model) implements NewRuns {
    private RunSet runs() {
      return RunSet.of(model.forecaster.method(), model.histories());
    }

    @Override
    public Forecast predict(Forecast.Points at, DesignPoint design) {
      return model.rollOut(at, runs().start(design.coordinates()), Anchor.NONE);
    }

    @Override
    public Forecast after(Forecast.Points at, Run observed, History given) {
      History past =
          given.parameters().length == 0 && !model.parameters.isEmpty()
              ? new History(given.times(), given.coefficients(), runs().infer(given))
              : given;
      Frames frames = Frames.of(observed.frames());
      Anchor anchor =
          RestingBodies.added(
              Anchor.of(
                  model.fields, at.modes(), past, model.runs.get(0).history().interval(), frames),
              at.body(),
              model.fields,
              past,
              frames);
      return model.rollOut(
          at,
          past,
          model.forecaster.method().complete(anchor, model.fields, at.body(), past, frames));
    }

    @Override
    public Forecast after(Forecast.Points at, History past) {
      return model.rollOut(at, past, Anchor.NONE);
    }

    @Override
    public double[] timesNear(DesignPoint design) {
      return (model.runs.size() == 1
              ? model.histories().get(0)
              : runs().nearest(design.coordinates()))
          .times();
    }
  }

  /** By a study's predictor, on its common shape. */
  record Blended(DesignPredictor study, Backtest test) implements NewRuns {
    @Override
    public Forecast predict(Forecast.Points at, DesignPoint point) {
      Design design = Design.onCommonShape(study, point, at.body());
      double start = design.times()[0];
      return forecast(design, new double[] {start}, new double[][][] {design.coefficients(start)});
    }

    @Override
    public Forecast after(Forecast.Points at, Run observed, History past) {
      DesignPoint point =
          past.parameters().length == 0
              ? study.estimate(null, at.body(), observed)
              : study.reduction().design(past.parameters());
      return forecast(
          Design.onCommonShape(study, point, at.body()).after(observed),
          past.times(),
          past.coefficients());
    }

    @Override
    public Forecast after(Forecast.Points at, History past) {
      IntFunction<Snapshot> frames =
          j ->
              new Snapshot(
                  study.reduction().decode(at.modes(), past.coefficients()[j]), new BitSet());
      return after(at, Run.of("the coefficients", past.times(), frames), past);
    }

    private Forecast forecast(Design design, double[] times, double[][][] coefficients) {
      Forecaster fitted = study.reduction().forecaster;
      return Forecast.of(
          new Forecaster(
              fitted.method(), new Forecaster.Evidence(test, null, ""), fitted.bounds(), false),
          study.reduction().histories(),
          new History(times, coefficients, design.parameters()),
          new DesignEvolution(design));
    }

    @Override
    public double[] timesNear(DesignPoint design) {
      return study.timesNear(design);
    }
  }
}
