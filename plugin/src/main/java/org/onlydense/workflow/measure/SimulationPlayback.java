package org.onlydense.workflow.measure;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Connectivity;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Elements;
import org.onlydense.workflow.export.Absence;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.model.Particles;
import org.onlydense.workflow.model.RunAdapter;

/** A simulation's own frames, so that they are measured exactly as a model's are. */
public final class SimulationPlayback extends Playback {
  private final Run run;
  private @Nullable ParticleRun files;
  private @Nullable NodeShares shares;

  /** Plays a run whose frames have these particles and fields. */
  public SimulationPlayback(Particles particles, List<Field> fields, Run run) {
    super(
        particles,
        fields,
        run.times(),
        Absence.of(particles.body(), particles.body(), run, run.times()));
    this.run = run;
  }

  /** Plays the motion in a run's files, and some of its fields. */
  public static Playback of(ParticleRun run, Collection<String> wanted) {
    List<String> names =
        Stream.of(
                Stream.ofNullable(run.velocityName()),
                wanted.stream(),
                Stream.ofNullable(run.massName()).filter(run.fields()::containsKey))
            .flatMap(each -> each)
            .toList();
    List<Field> fields =
        run.moves() || !names.isEmpty() ? RunAdapter.fields(run, names) : List.of();
    Particles particles = Particles.of(run, fields);
    var playback =
        new SimulationPlayback(
            particles,
            fields,
            Run.of(
                run.source(),
                run.times(),
                RunAdapter.unfilled(run, fields, particles.normalization())));
    playback.files = run;
    return playback;
  }

  @Override
  public boolean isForecast() {
    return files != null
        && files.inventory().fieldArrays().contains("predicted")
        && files.raw(files.frames() - 1, name -> false, note -> {}).fieldArrays().stream()
            .anyMatch(
                array ->
                    array.name().equals("predicted")
                        && array.length() > 0
                        && array.getDouble(0) == 1);
  }

  @Override
  public Elements elements(double time) {
    Connectivity living =
        files == null ? Connectivity.NONE : files.elements(Vectors.floorIndex(times(), time));
    return new Elements(living.ends(), living.corners());
  }

  @Override
  public synchronized double[] livingMasses(double[] stated, Elements living) {
    // A mass that changes in the files has followed the erosion there.
    if (files == null
        || living.ends().length == 0
        || files.fields().containsKey(files.massName())) {
      return stated;
    }
    if (shares == null) {
      shares = new NodeShares(files.elements(0), files.reference());
    }
    return shares.remaining(stated, new Connectivity(living.ends(), living.corners()));
  }

  @Override
  public State at(double time) {
    Snapshot frame = run.frames().apply(Vectors.floorIndex(times(), time));
    return state(time, frame.values(), frame.absent(), false, List.of());
  }
}
