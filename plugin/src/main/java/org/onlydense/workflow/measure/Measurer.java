package org.onlydense.workflow.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Bodies;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Background;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Cloud;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.Gauge;
import org.onlydense.rom.measure.Linking;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.Mirrors;
import org.onlydense.rom.measure.Perforation;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Kind;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.workflow.export.Clouds;
import org.onlydense.workflow.export.FragmentArray;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.model.InputRoles;
import org.onlydense.workflow.model.Particles;
import org.onlydense.workflow.text.NumberText;

/** Measures the frames of a playback, one at a time. */
public final class Measurer {
  private final Playback playback;
  private final MeasureOptions options;
  private final @Nullable String velocity;
  private final @Nullable Linking linking;
  private final Mirrors mirrors;
  private final Set<InputRoles.Lack> lacks;
  private final @Nullable Revolution revolution;
  private int[] bodies;
  private boolean mended;

  public Measurer(Playback playback, InputRoles roles, MeasureOptions options) {
    this.playback = playback;
    lacks = roles.lacks();
    revolution = Revolution.of(playback.particles().body(), options).orElse(null);
    this.options = options;
    this.velocity =
        playback.fields().stream()
            .filter(f -> f.role() == Field.Role.VELOCITY || f.name().equals(roles.velocity()))
            .filter(field -> field.components() == 3)
            .map(Field::name)
            .findFirst()
            .orElse(null);
    // Points that stay put cannot break up, but a lone frame may be of any time.
    boolean breaks = moves() || playback.times().length == 1;
    linking = breaks ? FragmentArray.linking(options.fragments(), playback.particles()) : null;
    for (Mirrors.Mirror plane : options.symmetry()) {
      if (playback.particles().normalization().box().periods()[plane.axis()] > 0) {
        throw new DataException("--symmetry " + plane.label() + " lies across a periodic axis");
      }
    }
    mirrors = new Mirrors(playback.particles().body(), options.symmetry());
    Bodies own = playback.particles().bodies();
    int[] numbers = own.numbers();
    bodies = Arrays.stream(own.labels()).map(label -> numbers[label]).toArray();
  }

  /** Prepares to measure frames that come from a model. */
  public static Measurer of(Model model, Playback playback, MeasureOptions options) {
    return new Measurer(playback, InputRoles.of(model), options);
  }

  /**
   * Numbers the bodies as a study does, and tells whether that changed any.
   *
   * @param numbers by label
   * @param match gives a run's particles the study's labels
   */
  public boolean numberLike(int[] numbers, Function<Particles, Body> match) {
    int[] own = bodies;
    Body matched = match.apply(playback.particles());
    bodies = IntStream.range(0, matched.size()).map(i -> numbers[matched.label(i)]).toArray();
    return !Arrays.equals(own, bodies);
  }

  /** Returns up to {@code most} of the frames' times, evenly spaced and ending with the last. */
  public double[] times(int most) {
    return evenly(playback.times(), most);
  }

  /** Returns up to {@code most} of some times, evenly spaced and ending with the last. */
  public static double[] evenly(double[] all, int most) {
    return IntStream.of(Vectors.evenly(all.length, most)).mapToDouble(j -> all[j]).toArray();
  }

  /**
   * Measures at ascending times. With planes or gauges, or where particles of a shot have vanished,
   * the frames between them are read too.
   */
  public Measurement measure(double[] times, Progress progress) {
    var gauge =
        new Gauge(
            mirrors.positions(playback.particles().body().positions()),
            mirrors.labels(bodies),
            linking,
            options.planes());
    var peaks = new Peaks(playback, mirrors, options.gauges());
    Perforation shots = perforation();
    Perforation perforation = shots != null && shots.hasShot() ? shots : null;
    Map<Owner, String> doubts = Map.of();
    double[] frames = playback.times();
    int last = Vectors.floorIndex(frames, times[times.length - 1]);
    boolean planes = !options.planes().isEmpty();
    List<Map<String, Double>> quantities = new ArrayList<>();
    List<Map<String, Double>> crossings = new ArrayList<>();
    List<Fragments.Fragment> fragments = List.of();
    int next = 0;
    for (double time : times) {
      Playback.State state = playback.at(time);
      Frame frame = playback.values(state).build();
      Cloud cloud = mirrors.whole(cloud(state, frame).withFields(magnitudes(frame)));
      double[] unwrapped = unwrapped(state, cloud);
      int reached = Vectors.floorIndex(frames, time);
      for (; next <= reached; next++) {
        // What vanishes later was last seen no earlier than the frame that is reached.
        if (planes
            || (perforation != null
                && (next == reached || perforation.needs(next) || !state.absent().isEmpty()))) {
          Cloud seen = frames[next] == time ? cloud.at(unwrapped) : unwrappedAt(frames[next]);
          crossings.add(gauge.follow(frames[next], seen));
          if (perforation != null) {
            perforation.follow(frames[next], seen);
          }
          progress.update("Measuring", next / (last + 1.0));
        }
      }
      try (var look = new Background<>(held -> gauge.look(cloud, unwrapped))) {
        Perforation.Verdicts verdicts =
            perforation == null
                ? new Perforation.Verdicts(Map.of(), Map.of(), new BitSet())
                : verdicts(perforation, time, cloud.at(unwrapped));
        Gauge.Reading reading = look.join("Measuring", Progress.SILENT);
        Map<String, Double> found = new LinkedHashMap<>(reading.quantities());
        found.putAll(gauge.coming(cloud.at(unwrapped), verdicts.held(), options.criteria()));
        if (frames.length == 1) {
          // A lone frame does not say on which side a particle started.
          found.replaceAll((name, value) -> Quantity.of(name).needsPlanes() ? Double.NaN : value);
        }
        found.putAll(verdicts.quantities());
        found.putAll(peaks.upTo(state));
        doubts = verdicts.doubts();
        quantities.add(found);
        fragments =
            revolution == null ? reading.fragments() : revolution.sweep(found, reading.fragments());
      }
      progress.update("Measuring", quantities.size() == times.length ? 1 : reached / (last + 1.0));
    }
    Quantities all = Quantities.of(times, quantities);
    return new Measurement(
        all,
        planes ? Quantities.of(Arrays.copyOf(frames, last + 1), crossings) : null,
        fragments,
        linking,
        frames.length == 1 ? List.of() : gauge.loads(),
        byMass(),
        doubts,
        Stream.concat(
                Stream.concat(notes(all).stream(), peaks.notes()),
                Stream.ofNullable(shots).flatMap(found -> found.notes().stream()))
            .toList(),
        new MissingRoles(
                lacks,
                differentiates() || mended || lacks.contains(InputRoles.Lack.SOME_VELOCITIES),
                all)
            .or((quantity, time) -> revolution().flatMap(swept -> swept.reason(quantity))));
  }

  Optional<Revolution> revolution() {
    return Optional.ofNullable(revolution);
  }

  private @Nullable Perforation perforation() {
    return linking == null
            || playback.times().length == 1
            || playback.particles().bodies().numbers().length == 1
            || playback.isForecast()
        ? null
        : new Perforation(
            mirrors.labels(bodies), playback.times(), this::unwrappedAt, options.criteria());
  }

  /**
   * A forecast foresees no impact and no crack, so past the run's end the outcomes stay as they
   * were.
   */
  private Perforation.Verdicts verdicts(Perforation perforation, double time, Cloud cloud) {
    return time > playback.end()
        ? perforation.read(playback.end(), unwrappedAt(playback.end()))
        : perforation.read(time, cloud);
  }

  private Cloud unwrappedAt(double time) {
    Playback.State state = playback.at(time);
    Cloud cloud = mirrors.whole(cloud(state, playback.values(state).build()));
    return cloud.at(unwrapped(state, cloud));
  }

  private boolean moves() {
    return Fields.of(playback.fields()).moves();
  }

  private boolean byMass() {
    return playback.particles().massName() != null;
  }

  private boolean differentiates() {
    return velocity == null && moves() && playback.times().length > 1;
  }

  private List<String> notes(Quantities found) {
    List<String> notes = new ArrayList<>();
    if (!options.symmetry().isEmpty()) {
      notes.add(
          "the values are those of the whole, mirrored in "
              + String.join(
                  " and ", options.symmetry().stream().map(Mirrors.Mirror::label).toList()));
    }
    if (playback.isForecast() && playback.particles().bodies().numbers().length > 1) {
      notes.add("these frames are predicted, so no outcome is read from them");
    }
    if (revolution != null) {
      notes.add(revolution.note());
    }
    if (!byMass()) {
      notes.add(
          "there is no mass array, so particles count equally"
              + (lacks.contains(InputRoles.Lack.MASS)
                  ? ", and masses, momenta and energies are unknown; set it with --mass"
                  : ", each as a mass of 1"));
    }
    if (differentiates()) {
      notes.add("there is no velocity array, so velocities are differences between frames");
    }
    if (mended) {
      notes.add("where a velocity is NaN or infinite, the difference between frames is used");
    }
    for (Owner plane : found.owners(Kind.PLANE)) {
      Quantity name = plane.its(Aspect.UNCERTAIN_MASS);
      double mass = found.last(name);
      if (mass > 0) {
        notes.add(
            "%s is %s: that mass vanished between two frames on its way across, and is not counted as crossed. Write frames more often, or move the plane away from where particles leave"
                .formatted(name, NumberText.brief(mass)));
      }
    }
    return notes;
  }

  private Map<String, double[]> magnitudes(Frame frame) {
    Map<String, double[]> fields = new LinkedHashMap<>();
    for (Field field : playback.fields()) {
      // A lone frame does not say where its particles started.
      if (field.role() != Field.Role.DISPLACEMENT || playback.times().length > 1) {
        fields.put(field.name(), magnitudes(frame.pointArray(field.name()).orElseThrow()));
      }
    }
    return fields;
  }

  private Cloud cloud(Playback.State state, Frame frame) {
    Cloud cloud = Clouds.of(playback, state, frame);
    if (velocity != null) {
      return cloud.withVelocities(mend(frame.pointArray(velocity).orElseThrow().toFloats(), state));
    }
    return differentiates() ? cloud.withVelocities(differences(state)) : cloud;
  }

  /** A particle whose velocity is not finite still has a path, and must count. */
  private float[] mend(float[] stated, Playback.State state) {
    float[] velocities =
        lacks.contains(InputRoles.Lack.SOME_VELOCITIES) ? filled(stated, state) : stated;
    int[] bad =
        IntStream.range(0, velocities.length).filter(i -> !Float.isFinite(velocities[i])).toArray();
    if (bad.length == 0 || !moves() || playback.times().length == 1) {
      return velocities;
    }
    mended = true;
    float[] rates = differences(state);
    float[] whole = velocities.clone();
    Arrays.stream(bad).forEach(i -> whole[i] = rates[i]);
    return whole;
  }

  /**
   * Gives their rates to the particles that move while their velocity is 0 or, in a model, nearly
   * so.
   */
  private float[] filled(float[] stated, Playback.State state) {
    float[] rates = differences(state);
    float[] said = Vectors.lengths(stated, 3);
    float[] seen = Vectors.lengths(rates, 3);
    float[] whole = stated.clone();
    for (int i = 0; i < said.length; i++) {
      if (said[i] < 0.02 * seen[i]) {
        System.arraycopy(rates, 3 * i, whole, 3 * i, 3);
      }
    }
    return whole;
  }

  /** A particle that wraps round a periodic box changes side without crossing a plane. */
  private double[] unwrapped(Playback.State state, Cloud cloud) {
    if (!moves() || !playback.particles().normalization().box().isPeriodic()) {
      return cloud.positions();
    }
    float[] displacement =
        state.values().get(Fields.of(playback.fields()).displacement().orElseThrow());
    return mirrors.positions(
        Vectors.plus(playback.particles().body().positions(), 1, Vectors.toDoubles(displacement)));
  }

  /** Returns scalars as they are, and the length of a vector or tensor. */
  private static double[] magnitudes(DataArray array) {
    return array.components() == 1
        ? array.toDoubles()
        : Vectors.toDoubles(Vectors.lengths(array.toFloats(), array.components()));
  }

  /**
   * Returns the mean velocities since the frame before or, at the start, until the next. Past the
   * last frame, they are over one frame interval.
   */
  private float[] differences(Playback.State state) {
    double[] times = playback.times();
    int before = Vectors.floorIndex(times, Math.nextDown(state.time()));
    int last = times.length - 1;
    double since =
        state.time() > times[last]
            ? Math.max(times[last], state.time() - (times[last] - times[last - 1]))
            : times[state.time() > times[0] ? before : 1];
    Playback.State other = playback.at(since);
    int field = Fields.of(playback.fields()).displacement().orElseThrow();
    float[] rates =
        Vectors.times(
            1 / (state.time() - other.time()),
            Vectors.plus(state.values().get(field), -1, other.values().get(field)));
    // A particle that is in only one of the two frames has no difference, and counts as at rest.
    other.absent().stream().forEach(i -> Arrays.fill(rates, 3 * i, 3 * i + 3, 0));
    return rates;
  }
}
