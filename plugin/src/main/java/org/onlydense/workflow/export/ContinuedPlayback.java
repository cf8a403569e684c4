package org.onlydense.workflow.export;

/**
 * A run as a model has it: projected onto the basis up to the model's last frame, and forecast from
 * there.
 */
public final class ContinuedPlayback extends Playback {
  private final Playback projection;
  private final ForecastPlayback forecast;
  private final double start;

  /** Takes the time, on the run's clock, of the frame from which the forecast goes on. */
  public ContinuedPlayback(Playback projection, ForecastPlayback forecast, double start) {
    super(projection.particles(), projection.fields(), projection.times(), projection.absence);
    this.projection = projection;
    this.forecast = forecast;
    this.start = start;
  }

  @Override
  public State at(double time) {
    if (time <= start) {
      return projection.at(time);
    }
    State later = forecast.at(forecast.past().end() + time - start);
    return new State(time, later.values(), later.absent(), true, later.extras());
  }
}
