package org.onlydense.workflow.export;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.onlydense.io.DataArray;
import org.onlydense.io.NotGiven;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.measure.Elements;
import org.onlydense.workflow.model.Particles;

/**
 * Frames that can be asked for one at a time. The exporter, {@code measure}, {@code evaluate} and
 * ParaView all read runs and models through this.
 */
public abstract class Playback {
  /**
   * One frame.
   *
   * @param values by field, in arrays that belong to the caller
   * @param extras arrays about the values, such as their uncertainty or error
   */
  public record State(
      double time,
      List<float[]> values,
      BitSet absent,
      boolean predicted,
      List<DataArray> extras) {}

  private final Particles particles;
  private final List<Field> fields;
  private final double[] times;
  final Absence absence;

  protected Playback(Particles particles, List<Field> fields, double[] times, Absence absence) {
    this.particles = particles;
    this.fields = fields;
    this.times = times;
    this.absence = absence;
  }

  public final Particles particles() {
    return particles;
  }

  public final List<Field> fields() {
    return fields;
  }

  /** Returns the ascending times of the frames. */
  public final double[] times() {
    return times;
  }

  /** Returns the time of the last frame. */
  public final double end() {
    return times[times.length - 1];
  }

  /** Tells whether the frames are files that a model has predicted. */
  public boolean isForecast() {
    return false;
  }

  /** Returns the elements that are alive at a time, if the particles are the nodes of a mesh. */
  public Elements elements(double time) {
    return Elements.NONE;
  }

  /** Returns a frame's masses, less the shares of the elements that have been deleted. */
  public double[] livingMasses(double[] stated, Elements living) {
    return stated;
  }

  /** Returns the frame at one of the times or, from a model, at any time that it covers. */
  public abstract State at(double time);

  /** Makes a state, mapping {@code absent} from the run's particles to the written points. */
  protected final State state(
      double time, List<float[]> values, BitSet absent, boolean predicted, List<DataArray> extras) {
    return new State(time, values, absence.atPoints(absent), predicted, extras);
  }

  /** Returns the same motion at the particles between which derivatives are taken. */
  Playback strainSource() {
    return this;
  }

  /** Returns a state's positions and fields in the input's terms, as they are measured. */
  public final FrameBuilder values(State state) {
    return new FrameBuilder(particles, fields).fields(state.values());
  }

  /** Returns a state with all the arrays that users see. */
  public FrameBuilder frame(State state) {
    FrameBuilder frame = values(state);
    state.extras().forEach(frame::add);
    frame.note("predicted", state.predicted() ? 1 : 0);
    NotGiven.array(notGiven()).ifPresent(frame::note);
    return absence.isShown() ? frame.alive(state.absent()) : frame;
  }

  /** Returns what the input of the model lacked. */
  Set<NotGiven> notGiven() {
    return Set.of();
  }
}
