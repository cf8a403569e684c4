package org.onlydense.rom.fit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.DesignSpace;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.ShapedRun;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.Quantile;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.morph.Points;
import org.onlydense.rom.morph.Stencil;
import org.onlydense.rom.regression.Standardization;
import org.onlydense.rom.snapshots.CopiedFrames;
import org.onlydense.rom.snapshots.Staging;
import org.onlydense.rom.study.CommonShape;
import org.onlydense.rom.study.RunProfile;
import org.onlydense.rom.study.ShapeFitter;

/**
 * Chooses the common shape of runs that each have their own particles, and carries their frames to
 * it.
 */
public final class Morphing {
  /** A blend of runs is smooth at the scale of a particle, so more than these add only cost. */
  private static final int MOST_COMMON_POINTS = 100_000;

  private static final int LEAST_PART_POINTS = 5000;

  /** Frames are thinned so that the scratch file holds about this many values: 4 GB. */
  private static final double MOST_VALUES = 1e9;

  private static final int LEAST_KEPT_FRAMES = 40;

  /** A morph that leaves more of a part uncovered than this has missed a feature of its shape. */
  private static final double MOST_MISFIT = 0.02;

  private final List<Field> fields;
  private final List<ShapedRun> runs;
  private final Progress progress;
  private final ShapeFitter.Result found;
  private final int commonRun;
  private final int[] commonPoints;

  /** The indices of the frames that are kept of each run. */
  private final List<int[]> kept;

  private final List<RunProfile> profiles = new ArrayList<>();

  /**
   * Matches the shapes, in one pass over the runs.
   *
   * @param parts what messages call each label of the bodies
   */
  public Morphing(
      List<Field> fields,
      List<ShapedRun> runs,
      List<DesignPoint> designs,
      BitSet cutShort,
      List<String> parts,
      Progress progress) {
    this.fields = fields;
    this.runs = runs;
    this.progress = progress;
    commonRun = central(designs);
    Body whole = runs.get(commonRun).body().get();
    commonPoints = thinned(whole, runs.get(commonRun).run().name());
    Body common = commonPoints.length == 0 ? whole : whole.select(commonPoints);
    found = ShapeFitter.fit(common, fields, runs, designs, cutShort, progress);
    for (int r = 0; r < runs.size(); r++) {
      checkMisfits(runs.get(r).run(), found.misfits()[r], parts);
    }

    kept = keptFrames(common);
  }

  public ShapeFitter.Result found() {
    return found;
  }

  /** Returns the run whose particles the common shape has. */
  public int commonRun() {
    return commonRun;
  }

  /** Returns which of them it has, or none for all. */
  public int[] commonPoints() {
    return commonPoints;
  }

  /** Returns what {@link #carry} saw of each run's own particles. */
  public List<RunProfile> profiles() {
    return profiles;
  }

  public int[] kept(int run) {
    return kept.get(run);
  }

  /**
   * Takes the most central of the finest level, or else of the finer half of the runs, so that no
   * morph is larger than it must be.
   */
  private int central(List<DesignPoint> designs) {
    double[][] points = DesignPoint.matrix(designs);
    var scaling = Standardization.of(points);
    double fewest = -Quantile.of(runs.stream().mapToDouble(run -> -run.particles()), 0.5);
    int level = designs.get(0).names().indexOf(DesignPoint.SPACING);
    double[] lower = DesignSpace.of(points).lower();
    boolean refined = level >= 0 && DesignSpace.of(points).upper()[level] > lower[level];
    return Least.index(
        points.length,
        r ->
            (refined ? points[r][level] > lower[level] : runs.get(r).particles() < fewest)
                ? Double.POSITIVE_INFINITY
                : Vectors.norm(scaling.apply(points[r])));
  }

  private int[] thinned(Body body, String name) {
    if (body.size() <= MOST_COMMON_POINTS) {
      return new int[0];
    }
    int[] points =
        IntStream.range(0, body.parts())
            .mapToObj(part -> Points.members(body, part))
            .flatMapToInt(
                members -> {
                  long share = (long) members.length * MOST_COMMON_POINTS / body.size();
                  return Arrays.stream(
                      Points.sample(body, members, (int) Math.max(LEAST_PART_POINTS, share)));
                })
            .sorted()
            .toArray();

    progress.note(
        "the common shape takes %d of the %d particles of %s."
            .formatted(points.length, body.size(), name));
    return points;
  }

  private void checkMisfits(Run run, double[] misfits, List<String> parts) {
    for (int part = 0; part < misfits.length; part++) {
      if (misfits[part] > MOST_MISFIT) {
        progress.warn(
            "%s: %s does not fit the common shape: %d%% of one lies outside the other, so predictions near this design are poor"
                .formatted(run.name(), parts.get(part), Math.round(100 * misfits[part])));
      }
    }
  }

  private List<int[]> keptFrames(Body common) {
    double perFrame = (double) common.size() * fields.stream().mapToInt(Field::components).sum();
    int most = (int) Math.max(LEAST_KEPT_FRAMES, MOST_VALUES / perFrame / runs.size());
    if (runs.stream().anyMatch(run -> run.run().times().length > most + 1)) {
      progress.note(
          "the study keeps %d evenly spaced frames of each longer run.".formatted(most + 1));
    }
    return runs.stream()
        .map(
            run ->
                IntStream.concat(
                        IntStream.of(0),
                        Arrays.stream(Vectors.spread(1, run.run().times().length, most)))
                    .toArray())
        .toList();
  }

  /**
   * Returns a scratch file with room for the kept frames on the common shape. The caller closes it.
   */
  public CopiedFrames file(Path scratch) {
    int frames = kept.stream().mapToInt(own -> own.length).sum();
    return new CopiedFrames(fields, frames, found.shape().body().size(), 0, scratch);
  }

  /**
   * Interpolates every run's frames to the common particles, and returns them as read from a {@link
   * #file}. A fit can then read them in any order and from any thread, while the runs themselves
   * are opened one at a time.
   */
  public List<Run> carry(CopiedFrames file) {
    CommonShape shape = found.shape();
    List<Run> carried = new ArrayList<>();
    for (int r = 0; r < runs.size(); r++) {
      Run run = runs.get(r).run();
      Body own = runs.get(r).body().get();
      Stencil stencil = Stencil.of(own, shape.ofRun(r).toOwn(shape.body()));
      int[] frames = kept.get(r);
      int first = kept.stream().limit(r).mapToInt(earlier -> earlier.length).sum();
      double[] times = Arrays.stream(frames).mapToDouble(j -> run.times()[j]).toArray();
      profiles.add(new RunProfile(shape.body(), fields, times));
      var recorder = profiles.get(r).recorder(own);
      for (int j = 0; j < frames.length; j++) {
        Snapshot frame = Staging.checked(run, frames[j], fields, own.size());
        recorder.accept(frame, j);
        file.write(first + j, stencil.apply(frame, fields));
      }
      Run.Rereadable again = j -> file.read(first + j);
      carried.add(new Run(run.name(), times, run.parameters(), again));
      progress.update("Morphing the runs", (r + 1.0) / runs.size());
    }
    return carried;
  }
}
