package org.onlydense.workflow.audit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.BoundCheck;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Fields;
import org.onlydense.workflow.model.Gaps;
import org.onlydense.workflow.model.Losses;

/** Collects what the frames of an {@link Audit} show. */
final class Findings {
  /** Points printed with six digits are off by this share of their size. */
  private static final double ROUNDING = 1e-5;

  final Model model;
  final int run;
  final ParticleRun files;
  final double[] times;
  final Optional<Gaps> gaps;

  private final BoundCheck.Tally tally;
  private final double[] worst;
  private final Map<String, String> differences = new LinkedHashMap<>();
  private final Set<String> lostArrays = new LinkedHashSet<>();
  private final Set<String> lostParts = new LinkedHashSet<>();
  private int frames;
  private int framesWithOthers;

  // For a run whose motion is in an array: how far its points are from the moved positions, and
  // from the reference positions.
  private double fromMoving;
  private double fromStaying;

  Findings(Model model, int run, ParticleRun files) {
    this.model = model;
    this.run = run;
    this.files = files;
    times = files.times();
    gaps = Gaps.of(model, run);
    tally = new BoundCheck.Tally(model);
    worst = new double[model.fields().size()];
  }

  /** Returns a field's bound, or 0 if it has none. */
  double bound(int field) {
    return Objects.requireNonNullElse(model.report().fields().get(field).bound(), 0.0);
  }

  double motionBound() {
    return Fields.of(model.fields()).displacement().stream().mapToDouble(this::bound).sum();
  }

  void frame(boolean hasOtherParticles) {
    frames++;
    framesWithOthers += hasOtherParticles ? 1 : 0;
  }

  void errors(int frame, int field, float[] errors, BitSet absent, double largest) {
    tally.add(frame, field, errors, absent);
    worst[field] = Math.max(worst[field], largest);
  }

  void points(double moving, double staying) {
    fromMoving = Math.max(fromMoving, moving);
    fromStaying = Math.max(fromStaying, staying);
  }

  /** Keeps the first difference of each topic. */
  void differs(String topic, int frame, String how) {
    differences.putIfAbsent(topic, "In frame " + frame + ", " + how + ".");
  }

  void losesArray(String name) {
    lostArrays.add(name);
  }

  void loses(String what) {
    lostParts.add(what);
  }

  /** Returns the largest error, in bounds where there are any, which tells a model's runs apart. */
  double distance() {
    return IntStream.range(0, worst.length)
        .mapToDouble(f -> worst[f] / (bound(f) > 0 ? bound(f) : 1))
        .max()
        .orElseThrow();
  }

  Audit audit() {
    judgePoints();
    List<BoundCheck.FieldCheck> bounded = new ArrayList<>();
    List<String> unbounded = new ArrayList<>();
    for (int f = 0; f < worst.length && frames > 0; f++) {
      String name = model.fields().get(f).name();
      if (bound(f) > 0) {
        bounded.add(
            new BoundCheck.FieldCheck(name, bound(f), tally.worst(f, times), worst[f] <= bound(f)));
      } else if (worst[f] > 0) {
        unbounded.add(name);
      }
    }
    int stored = model.runs().get(run).history().size();
    // Of the frames that were not compared, only the names of the arrays are known.
    Losses others = frames < times.length ? Losses.of(model, files) : Losses.unread(files);
    return new Audit(
        new BoundCheck(frames, times.length - frames, stored, framesWithOthers, bounded),
        List.copyOf(differences.values()),
        unbounded,
        new Losses(List.copyOf(lostArrays), List.copyOf(lostParts)).and(others),
        List.of());
  }

  private void judgePoints() {
    if (fromStaying == 0 || fromMoving <= motionBound() || motionBound() == 0) {
      return;
    }
    String how =
        String.format(
            Locale.ROOT,
            "points are up to %.3g from where the model puts them",
            Math.min(fromMoving, fromStaying));
    double reach =
        Arrays.stream(model.body().bounds()).map(Math::abs).max().orElseThrow() + fromStaying;
    if (fromMoving <= motionBound() + ROUNDING * reach) {
      loses("the rounded " + how);
    } else {
      differences.put("points", "The " + how + ".");
    }
  }
}
