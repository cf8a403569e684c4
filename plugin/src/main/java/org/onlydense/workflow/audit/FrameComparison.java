package org.onlydense.workflow.audit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Bodies;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.NotGiven;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ParticleState;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.model.FieldArrays;
import org.onlydense.workflow.model.Losses;
import org.onlydense.workflow.model.Particles;

/** One frame of the files beside the frame that the model writes for its time. */
final class FrameComparison {
  private static final String MASKED =
      "the values of particles that are flagged as eroded, hidden or NaN are not kept (--erosion none keeps the eroded ones)";

  private final Findings findings;
  private final ParticleRun files;
  private final int index;
  private final int stored;
  private final Particles particles;
  private final List<Field> fields;
  private final Frame theirs;
  private final Frame ours;
  private final BitSet absent;
  private final PairedRows rows;
  private final PeriodicMisses periodic;

  /** The files' point arrays that are still to be compared. */
  private final Map<String, DataArray> left = new LinkedHashMap<>();

  private @Nullable ParticleState read;

  FrameComparison(Findings findings, Playback playback, int index) {
    this.findings = findings;
    this.index = index;
    files = findings.files;
    particles = playback.particles();
    fields = playback.fields();
    stored = findings.model.runs().get(findings.run).frameAt(findings.times[index]).orElseThrow();
    Playback.State state = playback.at(findings.times[index]);
    ours = playback.frame(state).build();
    absent = state.absent();
    theirs = files.raw(index);
    rows = new PairedRows(files, index, particles, absent);
    periodic = PeriodicMisses.of(theirs, particles.normalization().box());
    // Joining several files adds an array that is in none of them.
    Set<String> inFiles = files.inventory().pointArrays().keySet();
    theirs.pointArrays().stream()
        .filter(array -> inFiles.contains(array.name()))
        .forEach(array -> left.put(array.name(), array));
  }

  void compare() {
    compareParticles();
    if (rows.size() > 0) {
      comparePoints();
      for (int f = 0; f < fields.size(); f++) {
        if (fields.get(f).role() != Field.Role.DISPLACEMENT) {
          compareField(f);
        }
      }
      particles.constants().forEach(this::compareConstant);
      left.values().stream()
          .filter(array -> !isImplied(array))
          .forEach(array -> findings.losesArray(array.name()));
    }
    compareFieldArrays();
    if (theirs.gridDimensions() != null
        && !Arrays.equals(theirs.gridDimensions(), ours.gridDimensions())) {
      findings.loses("the points' order as a grid is not kept");
    }
  }

  /** Reading a frame a second time is needed only for what the reader works out. */
  private ParticleState read() {
    if (read == null) {
      boolean composed =
          files.velocityArrays().stream().allMatch(name -> theirs.pointArray(name).isPresent());
      read =
          files.read(
              index, Stream.ofNullable(files.velocityName()).filter(name -> composed).toList());
    }
    return read;
  }

  private boolean isFlag(String name) {
    return name.equals(files.erosionName()) || name.equals(Losses.GHOSTS);
  }

  private void compareParticles() {
    boolean flagged =
        left.keySet().stream()
            .anyMatch(
                name ->
                    isFlag(name) && fields.stream().noneMatch(field -> field.name().equals(name)));
    var missing = new BitSet();
    missing.set(0, particles.body().size());
    missing.andNot(absent);
    var others = new BitSet();
    for (int row = 0; row < rows.size(); row++) {
      int place = rows.place(row);
      if (place < 0 || absent.get(place)) {
        others.set(row, place < 0 || !read().absent().get(rows.slot(row)));
      } else if (!flagged || !read().absent().get(rows.slot(row))) {
        missing.clear(place);
      }
    }
    findings.frame(!others.isEmpty());
    if (!others.isEmpty()) {
      findings.differs(
          "others",
          index,
          "the model lacks %d of the particles, such as %s"
              .formatted(others.cardinality(), rows.describe(others.nextSetBit(0))));
    }
    if (!missing.isEmpty()) {
      findings.differs(
          "missing",
          index,
          "the input lacks " + missing.cardinality() + " of the model's particles");
    }
  }

  private void comparePoints() {
    PairedRows.Miss points = periodic.ofPoints(ours.points());
    OptionalInt motion = Fields.of(fields).displacement();
    String array = files.displacementName();
    if (motion.isEmpty()) {
      exact("the points", rows.compare(3, 0, points));
    } else if (array == null) {
      bounded(motion.getAsInt(), points);
    } else {
      left.remove(array);
      bounded(
          motion.getAsInt(),
          vectorMisses(read().displacement(), written(fields.get(motion.getAsInt()))));
      PairedRows.Result moving = rows.compare(3, findings.motionBound(), points);
      PairedRows.Result staying =
          rows.compare(3, 0, PairedRows.between(theirs.points(), particles.output().reference()));
      findings.points(moving.largest(), staying.largest());
      finite("the points", moving);
      if (moving.hiddenOff() && staying.hiddenOff()) {
        findings.loses(MASKED);
      }
    }
  }

  private DataArray written(Field field) {
    return ours.pointArray(field.name()).orElseThrow();
  }

  /** Compares a vector that the reader has put together from fewer or separate components. */
  private PairedRows.Miss vectorMisses(float[] values, DataArray written) {
    BitSet masked = read().absent();
    // The reader gives no values of a masked particle, so they cannot be shown to be held.
    return (row, place, c) -> {
      int slot = rows.slot(row);
      return masked.get(slot)
          ? Double.POSITIVE_INFINITY
          : PairedRows.miss(values[3 * slot + c], written.getDouble(3 * place + c));
    };
  }

  private void compareField(int f) {
    Field field = fields.get(f);
    DataArray own = left.get(field.name());
    if (own != null && own.components() == field.components()) {
      left.remove(field.name());
      bounded(f, PairedRows.between(own, written(field)));
    } else if (field.name().equals(files.velocityName())
        && left.keySet().containsAll(files.velocityArrays())) {
      files.velocityArrays().forEach(left::remove);
      bounded(
          f,
          vectorMisses(
              read().unfilled().getOrDefault(field.name(), read().field(field.name())),
              written(field)));
    } else {
      lacks(field.name(), own != null);
    }
  }

  private void compareConstant(DataArray constant) {
    if (fields.stream().anyMatch(field -> field.name().equals(constant.name()))) {
      return;
    }
    DataArray own = left.remove(constant.name());
    if (own != null && own.components() == constant.components()) {
      exact(
          "'" + constant.name() + "'",
          rows.compare(own.components(), 0, PairedRows.between(own, constant)));
    } else if (own != null || !isDerived(constant.name())) {
      lacks(constant.name(), own != null);
    }
  }

  /** A mass may be made of other arrays, which are compared themselves. */
  private boolean isDerived(String name) {
    return name.equals(files.massName()) && !files.arrayNames().contains(name);
  }

  private void lacks(String name, boolean otherWidth) {
    // Without a record of gaps, an array may have been written in the first frame alone.
    boolean known =
        findings
            .gaps
            .map(gaps -> gaps.lacks(stored, name))
            .orElse(stored > 0 && particles.constant(name).isPresent());
    if (otherWidth || !known) {
      findings.differs(
          name,
          index,
          otherWidth
              ? "'" + name + "' has other components than in the model"
              : "the input lacks the model's '" + name + "'");
    }
  }

  private void bounded(int field, PairedRows.Miss misses) {
    int width = fields.get(field).components();
    float[] errors = new float[width * particles.body().size()];
    PairedRows.Result result = rows.compare(width, findings.bound(field), misses, errors);
    findings.errors(index, field, errors, absent, result.largest());
    finite("'" + fields.get(field).name() + "'", result);
    if (result.hiddenOff()) {
      findings.loses(MASKED);
    }
  }

  private void finite(String what, PairedRows.Result result) {
    if (result.unlikeRow() >= 0) {
      findings.differs(
          what,
          index,
          "the input and the model do not agree on whether %s of %s is NaN or infinite"
              .formatted(what, rows.describe(result.unlikeRow())));
    }
  }

  private void exact(String what, PairedRows.Result result) {
    if (result.row() >= 0) {
      findings.differs(
          what,
          index,
          "the input and the model differ in %s, first at %s"
              .formatted(what, rows.describe(result.row())));
    }
    if (result.hiddenOff()) {
      findings.loses(MASKED);
    }
  }

  /** Tells whether an array that the model does not store follows from what it writes. */
  private boolean isImplied(DataArray array) {
    String name = array.name();
    int width = array.components();
    if (isFlag(name) && width == 1) {
      // The particles that it masks have been compared, so it is implied if it holds only flags.
      return IntStream.range(0, array.length())
          .mapToDouble(array::getDouble)
          .allMatch(flag -> flag == 0 || flag == (name.equals(Losses.GHOSTS) ? 2 : 1));
    }
    Optional<DataArray> motion =
        Fields.of(fields).displacement().stream().mapToObj(f -> written(fields.get(f))).findFirst();
    if (motion.isPresent()
        && width == 1
        && Losses.IMAGES.contains(name)
        && particles.normalization().box().isPeriodic()) {
      return rows.compare(
              1,
              PeriodicMisses.countsPeriods(array) ? 0 : findings.motionBound(),
              periodic.ofImages(array, particles.body().positions(), motion.get()))
          .isHeld();
    }
    return ours.pointArray(name)
        .filter(own -> own.components() == width)
        .map(
            own ->
                rows.compare(
                        width,
                        motion.equals(Optional.of(own)) ? findings.motionBound() : 0,
                        PairedRows.between(array, own))
                    .isHeld())
        .orElse(false);
  }

  private void compareFieldArrays() {
    Map<String, DataArray> own = new LinkedHashMap<>();
    theirs.fieldArrays().forEach(array -> own.put(array.name(), array));
    for (DataArray kept : FieldArrays.of(findings.model, stored)) {
      if (!isSame(own.remove(kept.name()), kept)) {
        findings.differs(
            "field " + kept.name(),
            index,
            "the field array '" + kept.name() + "' is not the model's");
      }
    }
    own.keySet().retainAll(files.inventory().fieldArrays());
    own.remove(Bodies.LEGEND);
    own.remove(NotGiven.ARRAY);
    own.forEach(
        (name, array) -> {
          if (ours.fieldArrays().stream()
              .noneMatch(written -> written.name().equals(name) && isSame(array, written))) {
            findings.losesArray(name);
          }
        });
  }

  private static boolean isSame(@Nullable DataArray theirs, DataArray ours) {
    if (theirs == null
        || theirs.components() != ours.components()
        || theirs.length() != ours.length()) {
      return false;
    }
    PairedRows.Miss misses = PairedRows.between(theirs, ours);
    int width = ours.components();
    return IntStream.range(0, ours.length())
        .allMatch(i -> misses.of(i / width, i / width, i % width) == 0);
  }
}
