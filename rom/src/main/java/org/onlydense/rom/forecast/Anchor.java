package org.onlydense.rom.forecast;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Quantized;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.dynamics.Trajectory;
import org.onlydense.rom.forecast.bodies.Partition;
import org.onlydense.rom.forecast.walls.Surroundings;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/**
 * What the basis misses of the last real frame. A forecast carries it along, so that the first
 * predicted frame continues the real one and not its reconstruction. The values are held rounded,
 * and are unpacked when a forecast first needs them.
 */
public final class Anchor {
  /** The part of the run over which the missed displacement's mean rate is taken. */
  public static final double WINDOW = 1 / 3.0;

  /**
   * The rounding steps, as shares of the root mean square. Rates are rounded more coarsely, as
   * their rounding then adds 0.5% to an error that the forecast makes anyway.
   */
  private static final double VALUE_STEP = 1 / 16.0;

  private static final double RATE_STEP = 1 / 4.0;

  /** A term is rounded more coarsely if it would take more than this, and a byte a particle. */
  private static final double MOST_BYTES = 500_000;

  /**
   * Values to add to a field, times (h if {@code grows}, else 1) × exp(−decay h) at a time h after
   * the last real frame.
   */
  public record Term(int field, float[] values, boolean grows, double decay) {
    public double weight(double ahead) {
      return (grows ? ahead : 1) * Math.exp(-decay * ahead);
    }
  }

  private record Packed(int field, Quantized values, boolean grows, double decay) {}

  /** No correction, for a run that was never simulated. */
  public static final Anchor NONE = new Anchor(List.of(), null, null, Surroundings.NONE, List.of());

  private final List<Packed> packed;

  /** What the basis missed of the last step's rate, in a run without a stored velocity. */
  private final @Nullable Quantized step;

  private final @Nullable Supplier<Partition> partition;
  private final Surroundings surroundings;
  private final List<Anchor> runs;
  private @Nullable List<Term> terms;

  private Anchor(
      List<Packed> packed,
      @Nullable Quantized step,
      @Nullable Supplier<Partition> partition,
      Surroundings surroundings,
      List<Anchor> runs) {
    this.surroundings = surroundings;
    this.packed = packed;
    this.step = step;
    this.partition = partition;
    this.runs = runs;
  }

  /**
   * Measures the anchor at the end of a history, reading three of its frames.
   *
   * @param interval the model's frame interval, for a history of one frame
   */
  public static Anchor of(
      List<Field> fields, List<ModeMatrix> modes, History past, double interval, Frames frames) {
    return of(fields, modes, past.times(), j -> past.coefficients()[j], interval, frames);
  }

  public static Anchor of(
      List<Field> fields,
      List<ModeMatrix> modes,
      double[] times,
      IntFunction<double[][]> coefficients,
      double interval,
      Frames frames) {
    int last = times.length - 1;
    int previous = Trajectory.frameBefore(times, 0);
    int earlier = Trajectory.frameBefore(times, WINDOW * (times[last] - times[0]));
    List<Packed> terms = new ArrayList<>();
    Quantized step = null;
    for (int f = 0; f < fields.size(); f++) {
      int field = f;
      int width = fields.get(f).components();
      IntFunction<float[]> missed =
          j -> {
            float[] rest = modes.get(field).decode(Vectors.times(-1, coefficients.apply(j)[field]));
            Loops.add(rest, 1, frames.read(j, field));
            return Vectors.clear(rest, width, frames.absent(j));
          };
      float[] now = missed.apply(last);
      IntFunction<Quantized> rateSince =
          j -> {
            float[] change = Vectors.plus(now, -1, missed.apply(j));
            Vectors.clear(change, width, frames.absent(j));
            Vectors.clear(change, width, frames.absent(last));
            return round(Vectors.times(1 / (times[last] - times[j]), change), width, RATE_STEP);
          };
      boolean moves = fields.get(f).role() == Field.Role.DISPLACEMENT;
      double decay =
          moves
              ? 0
              : last > 0
                  ? decorrelation(now, missed.apply(previous)) / (times[last] - times[previous])
                  : Math.log(2) / interval;
      terms.add(new Packed(f, round(now, width, VALUE_STEP), false, decay));
      if (moves && last > 0) {
        terms.add(new Packed(f, rateSince.apply(earlier), true, 0));
        step = Fields.of(fields).velocity().isEmpty() ? rateSince.apply(previous) : null;
      }
    }
    return new Anchor(terms, step, null, Surroundings.NONE, List.of());
  }

  /** Returns the anchors of the runs of a set, as one. */
  public static Anchor ofRuns(List<Anchor> runs) {
    return new Anchor(List.of(), null, null, Surroundings.NONE, runs);
  }

  private static Quantized round(float[] values, int width, double step) {
    double most = Math.max(MOST_BYTES, values.length / (double) width);
    Quantized rounded = Quantized.relative(values, step);
    for (double coarser = 2 * step; coarser <= 1 && rounded.packedBytes() > most; coarser *= 2) {
      rounded = Quantized.relative(values, coarser);
    }
    return rounded;
  }

  /**
   * Returns the decay of the residual's autocorrelation over a step. Damage persists; vibration is
   * taken to halve, even if it changes sign.
   */
  private static double decorrelation(float[] now, float[] before) {
    double correlation =
        Vectors.dot(now, before) / Math.sqrt(Vectors.dot(now, now) * Vectors.dot(before, before));
    return correlation > 0.5 ? Math.max(0, -Math.log(correlation)) : Math.log(2);
  }

  /** Returns this anchor together with what each particle belongs to. */
  public Anchor with(Partition division) {
    return new Anchor(packed, step, () -> division, surroundings, runs);
  }

  public Anchor with(Surroundings resting) {
    return new Anchor(packed, step, partition, resting, runs);
  }

  public Surroundings surroundings() {
    return surroundings;
  }

  /** Returns the particles that a forecast may move. */
  BitSet movers(int points) {
    BitSet movers = partition().orElseGet(() -> Partition.unknown(points)).movers();
    movers.andNot(surroundings.walls());
    movers.andNot(surroundings.untouched());
    return movers;
  }

  /** Returns the anchor of a fitted run, which is {@link #NONE} if none was stored. */
  public Anchor ofRun(int run) {
    return runs.isEmpty() ? this : runs.get(run);
  }

  boolean isEmpty() {
    return packed.isEmpty();
  }

  public synchronized List<Term> terms() {
    if (terms == null) {
      terms =
          packed.stream().map(p -> new Term(p.field, p.values.values(), p.grows, p.decay)).toList();
    }
    return terms;
  }

  /** Returns the values of a field's term, if it has one of this kind. */
  public Optional<float[]> values(int field, boolean grows) {
    return terms().stream()
        .filter(term -> term.field == field && term.grows == grows)
        .map(Term::values)
        .findFirst();
  }

  public Optional<float[]> step() {
    return Optional.ofNullable(step).map(Quantized::values);
  }

  public Optional<Partition> partition() {
    return Optional.ofNullable(partition).map(Supplier::get);
  }

  /** Adds the correction at a time {@code ahead} of the last real frame to a decoded field. */
  public float[] correct(int field, double ahead, float[] values) {
    terms().stream()
        .filter(term -> term.field == field)
        .forEach(term -> Loops.add(values, term.weight(ahead), term.values));
    return values;
  }

  public Section store() {
    Section section = Section.empty();
    write(section);
    return section;
  }

  private void write(Section section) {
    for (Packed term : packed) {
      Section item = section.append("terms").put("field", term.field);
      term.values.write(item.put("grows", term.grows).put("decay", term.decay));
    }
    if (step != null) {
      step.write(section.add("lastStep"));
    }
    partition().ifPresent(division -> division.write(section.add("partition")));
    if (!surroundings.equals(Surroundings.NONE)) {
      surroundings.write(section.add("surroundings"));
    }
    runs.forEach(run -> run.write(section.append("runs")));
  }

  public static Anchor read(Section section, List<Field> fields, int points) {
    List<Packed> terms = new ArrayList<>();
    for (Section item : section.list("terms")) {
      int field = item.integer("field");
      terms.add(
          new Packed(
              field,
              Quantized.read(item, (long) points * fields.get(field).components()),
              item.get("grows", Boolean.class),
              item.number("decay")));
    }
    return new Anchor(
        terms,
        section.has("lastStep") ? Quantized.read(section.section("lastStep"), 3L * points) : null,
        section.has("partition")
            ? () -> Partition.read(section.section("partition"), points)
            : null,
        section
            .find("surroundings")
            .map(found -> Surroundings.read(found, points))
            .orElse(Surroundings.NONE),
        section.list("runs", run -> read(run, fields, points)));
  }
}
