package org.onlydense.io.survey;

import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ArrayLabels;
import org.onlydense.io.Bodies;
import org.onlydense.io.Connectivity;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.FrameParts;
import org.onlydense.io.InputException;
import org.onlydense.io.InputWatch;
import org.onlydense.io.Inventory;
import org.onlydense.io.Masses;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ParticleState;
import org.onlydense.io.PeriodicBox;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.Role;
import org.onlydense.io.TimeSource;
import org.onlydense.io.arrays.Offsets;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.identity.StartingVelocities;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.series.Series;
import org.onlydense.io.state.RowMap;
import org.onlydense.io.state.StateReader;
import org.onlydense.io.state.Tracers;

/**
 * A series whose particles are matched across frames: the implementation of {@link ParticleRun}.
 */
public final class MatchedRun implements ParticleRun {
  private final String source;
  private final Series series;
  private final Survey survey;
  private final Scan scan;
  private final StateReader reader;
  private final PeriodicBox box;
  private final NoteLog notes = new NoteLog();

  /** Row maps that no read is using; weak, so that they cost no memory when it is short. */
  private final Queue<WeakReference<int[]>> idleSlots = new ConcurrentLinkedQueue<>();

  /** The frames that have been read with every particle in its own row. */
  private final Set<Integer> inOrder = ConcurrentHashMap.newKeySet();

  /** Whether any frame has been read that does not. */
  private volatile boolean disordered;

  private final int checkedFrames;
  private final Clock clock;
  private final boolean meshed;
  private @Nullable Bodies bodies;

  public static ParticleRun open(String input, ReadOptions options) {
    Series series = Series.open(input, options);
    try {
      return new MatchedRun(input, series, new Survey(series, options));
    } catch (RuntimeException e) {
      series.close();
      throw e;
    }
  }

  private MatchedRun(String input, Series series, Survey survey) {
    source = input;
    this.series = series;
    this.survey = survey;
    scan = survey.scan;
    reader = scan.reader;
    box = survey.box;
    meshed = scan.stock.hasCells();
    checkedFrames = scan.checked.cardinality();
    survey.log.notes.forEach(notes);
    scan.notes.listen(notes);
    clock = Clock.of(series, survey, notes);
  }

  @Override
  public String source() {
    return source;
  }

  @Override
  public List<Path> files() {
    return series.files();
  }

  @Override
  public InputWatch watch() {
    return series.watch();
  }

  @Override
  public int frames() {
    return clock.times().length;
  }

  @Override
  public int particles() {
    return reader.size();
  }

  @Override
  public double[] times() {
    return clock.times().clone();
  }

  @Override
  public TimeSource timeSource() {
    return clock.source();
  }

  @Override
  public @Nullable String idName() {
    return reader.matching().idName();
  }

  @Override
  public @Nullable String velocityName() {
    return reader.roles().velocityName();
  }

  @Override
  public List<String> velocityArrays() {
    return reader.roles().velocity();
  }

  @Override
  public @Nullable String displacementName() {
    return reader.roles().displacement();
  }

  @Override
  public @Nullable String erosionName() {
    return reader.roles().erosion();
  }

  @Override
  public Optional<Masses> masses() {
    return survey.masses;
  }

  @Override
  public boolean velocityIsComplete() {
    return survey.velocityIsComplete;
  }

  @Override
  public Map<Role, String> evidence() {
    return Collections.unmodifiableMap(survey.log.evidence);
  }

  @Override
  public long @Nullable [] ids() {
    return reader.matching().ids();
  }

  @Override
  public double[] reference() {
    return reader.reference();
  }

  @Override
  public int[] bodies() {
    return division().labels().clone();
  }

  @Override
  public List<String> bodyNames() {
    return division().names();
  }

  private synchronized Bodies division() {
    if (bodies == null) {
      bodies = scan.origins.bodies(scan.first, constants());
      if (bodies.names().size() == 1 && moves()) {
        ParticleState start = reader.motion(series, scan.start);
        String velocity = velocityName();
        if (velocity != null && scan.start == 0 && start.absent().isEmpty()) {
          bodies =
              StartingVelocities.groups(start.field(velocity))
                  .map(groups -> Bodies.of(groups, List.of(), constants()))
                  .orElse(bodies);
        }
      }
    }
    return bodies;
  }

  @Override
  public List<String> idArrays() {
    return reader.matching().idArrays();
  }

  @Override
  public ArrayLabels labels() {
    return ViewerLabels.of(this, scan.first);
  }

  @Override
  public List<DataArray> constants() {
    return scan.constants.list();
  }

  @Override
  public Map<String, Integer> fields() {
    Map<String, Integer> fields = new LinkedHashMap<>();
    scan.first.arrays().forEach((name, array) -> fields.put(name, array.components()));
    constants().stream()
        .map(DataArray::name)
        .filter(name -> !scan.constants.startsAtZero(name))
        .forEach(fields::remove);
    fields.remove(ArrayNames.GHOSTS);
    velocityArrays().forEach(fields::remove);
    if (moves()) {
      fields.remove(displacementName());
      fields.remove("displacement");
    }
    Stream.ofNullable(velocityName()).forEach(name -> fields.put(name, 3));
    return Collections.unmodifiableMap(fields);
  }

  @Override
  public List<String> arrayNames() {
    return List.copyOf(scan.first.arrays().keySet());
  }

  @Override
  public Inventory inventory() {
    return scan.stock.inventory();
  }

  @Override
  public boolean moves() {
    return scan.moves || (frames() == 1 && gridDimensions() == null);
  }

  @Override
  public int @Nullable [] gridDimensions() {
    return idName() == null ? scan.first.gridDimensions() : null;
  }

  @Override
  public List<String> notes() {
    return notes.list();
  }

  @Override
  public void onNote(Consumer<String> listener) {
    notes.listen(listener);
  }

  @Override
  public int checkedFrames() {
    return checkedFrames;
  }

  @Override
  public PeriodicBox box() {
    return box;
  }

  @Override
  public double[] offset(String field) {
    // The velocity must stay the rate of the displacement.
    if (field.equals(velocityName())) {
      return new double[3];
    }
    int start = scan.stock.frameWith(field).orElse(scan.start);
    int width = series.read(start, data -> data.array(field).components());
    return Offsets.of(series, start, reader, field, width, notes);
  }

  @Override
  public List<InputException> problems() {
    return List.copyOf(scan.problems);
  }

  @Override
  public ParticleState read(
      int frame, Collection<String> fields, Map<String, double[]> offsets, List<float[]> spare) {
    if (frame >= 0 && frame < scan.start) {
      return reader.empty(scan.first, fields);
    }
    return series.read(
        frame,
        data -> {
          WeakReference<int[]> idle = idleSlots.poll();
          int[] slots = Objects.requireNonNullElse(idle == null ? null : idle.get(), new int[0]);
          RowMap order = reader.order(data, slots, isChecked(frame) && scan.problems.isEmpty());
          ParticleState state = reader.read(frame, data, order, fields, offsets, spare);
          scan.stock.add(frame, data);
          scan.nonFinite.mend(frame, data, state);
          if (!isChecked(frame)) {
            check(frame, data, order, state);
          }
          if (!scan.continuity.isJudged(frame)) {
            checkMotion(frame, data, order, state);
          }
          if (order.slots() == null && state.absent().isEmpty()) {
            inOrder.add(frame);
          } else {
            disordered = true;
          }
          idleSlots.add(new WeakReference<>(Objects.requireNonNullElse(order.slots(), slots)));
          return state;
        });
  }

  @Override
  public Optional<FrameParts> parts(int frame, List<String> fields, Map<String, double[]> offsets) {
    boolean known = inOrder.contains(frame) && scan.nonFinite.areClean(frame, fields);
    try {
      return known || (!disordered && scan.start == 0)
          ? series.read(frame, data -> PartsReader.of(scan, frame, data, fields, offsets, known))
          : Optional.empty();
    } catch (InputException namedOnReadingWhole) {
      return Optional.empty();
    }
  }

  private synchronized boolean isChecked(int frame) {
    return scan.checked.get(frame);
  }

  /** Does on the first reading of a frame what the survey did for those that it scanned. */
  private void check(int frame, FrameData data, RowMap order, ParticleState state) {
    scan.checkPresence(frame, order);
    for (String name : scan.constants.compare(data, order, state.absent(), false)) {
      notes.accept(
          "array '%s' changes in %s, so it is not kept as a constant; to fit it, name it in --fields"
              .formatted(name, data.file().getFileName()));
    }
    synchronized (this) {
      scan.checked.set(frame);
    }
  }

  private void checkMotion(int frame, FrameData data, RowMap order, ParticleState state) {
    List<String> velocity = reader.roles().velocityIn(data);
    // Without the velocity, fast debris could pass for reordering.
    if (velocityName() == null || state.fields().containsKey(velocityName())) {
      scan.continuity.checkMotion(Tracers.of(frame, state, reader, scan.tracers));
    } else if (idName() == null && moves() && !velocity.isEmpty()) {
      scan.continuity.checkMotion(
          Tracers.of(frame, reader.read(frame, data, order, velocity), reader, scan.tracers));
    }
  }

  @Override
  public Frame raw(int frame, Predicate<String> wanted, Consumer<String> notes) {
    return series.read(
        frame,
        data -> {
          data.notes().forEach(note -> notes.accept(note.text()));
          scan.stock.add(frame, data);
          scan.stock.addCells(data);
          List<LazyArray> kept =
              data.arrays().values().stream().filter(array -> wanted.test(array.name())).toList();
          Limits.memory(
              data.file(),
              "this frame",
              2
                  * Stream.concat(kept.stream(), data.fieldArrays().stream())
                      .mapToLong(LazyArray::bytes)
                      .sum());
          List<DataArray> arrays = new ArrayList<>(kept.stream().map(LazyArray::load).toList());
          List<DataArray> fields =
              new ArrayList<>(data.fieldArrays().stream().map(LazyArray::load).toList());
          scan.origins.record(data, arrays, fields);
          Frame whole =
              Frame.of(data.points().load(), arrays, fields)
                  .withLabels(ViewerLabels.of(this, data));
          int[] grid = data.gridDimensions();
          return grid == null ? whole : whole.withGrid(grid);
        });
  }

  @Override
  public Connectivity elements(int frame) {
    return !meshed || frame < scan.start
        ? Connectivity.NONE
        : series.read(
            frame,
            data -> data.elements(erosionName() != null).renumbered(reader.order(data)::slot));
  }

  @Override
  public Connectivity cells(Consumer<String> lost) {
    Connectivity cells =
        !meshed
            ? Connectivity.NONE
            : series.read(scan.start, data -> data.cells().renumbered(reader.order(data)::slot));
    if (meshed && cells.size() == 0) {
      lost.accept(
          "the cells of "
              + source()
              + " cannot be read, so its points are written alone; save it as .vtu or .vtp");
    }
    return cells;
  }

  @Override
  public long[] keys(int frame) {
    return series.read(frame, reader.matching()::keys);
  }

  @Override
  public void close() {
    series.close();
  }
}
