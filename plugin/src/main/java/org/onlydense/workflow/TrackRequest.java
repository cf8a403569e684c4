package org.onlydense.workflow;

import java.util.List;
import org.onlydense.rom.measure.MeasureOptions;

/** Which particles to follow. Each method adds some, and returns this request. */
public final class TrackRequest {
  final MeasureRequest source;
  long[] ids = new long[0];
  List<List<Double>> gauges = List.of();
  int sample;

  private TrackRequest(MeasureRequest source) {
    this.source = source;
  }

  /** Takes the run, model or design, and the times, as a measurement would. */
  public static TrackRequest of(MeasureRequest source) {
    return new TrackRequest(source);
  }

  /** Follows the particles with these ids. Without ids in the run, particles count from 0. */
  public TrackRequest ids(long... values) {
    ids = values.clone();
    return this;
  }

  /** Follows the particle that starts nearest to each point. */
  public TrackRequest gauges(List<List<Double>> points) {
    gauges = MeasureOptions.DEFAULT.withGauges(points).gauges();
    return this;
  }

  /** Follows so many particles, which are drawn at random but alike every time. */
  public TrackRequest sample(int count) {
    sample = count;
    return this;
  }
}
