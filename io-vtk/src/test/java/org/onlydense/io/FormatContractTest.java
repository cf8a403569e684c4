package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.io.format.Grids;

/** Every format gives the run that test-data/formats/make.py wrote with VTK, h5py and SciPy. */
class FormatContractTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "legacy",
        "xml",
        "multiblock",
        "temporal.vtkhdf",
        "run.h5part",
        "ls-dyna",
        "xdmf-files",
        "xdmf-slabs",
        "swift",
        "swift-distributed",
        "swift-distributed/snap.xmf"
      })
  void builtInReaders(String input) {
    check(input, ReadOptions.Reader.BUILTIN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"legacy", "xml", "multiblock"})
  void bindingsOnRequest(String input) {
    SampleRuns.needVtk();
    check(input, ReadOptions.Reader.VTK);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ensight", "run.exo"})
  void bindingsForWhatOnlyTheyRead(String input) {
    assertThatThrownBy(() -> check(input, ReadOptions.Reader.BUILTIN))
        .hasMessageContaining("Java bindings");
    SampleRuns.needVtk();
    check(input, ReadOptions.Reader.AUTO);
  }

  @ParameterizedTest
  @ValueSource(strings = {"image", "structured", "rectilinear"})
  void gridsKeepTheirShape(String kind) {
    try (ParticleRun run = SampleRuns.open(SampleRuns.FIXTURES.resolve(kind + ".vtkhdf"))) {
      assertThat(run.gridDimensions()).containsExactly(3, 2, 2);
      checkFrame(run, 0);
    }
  }

  private static void check(String input, ReadOptions.Reader reader) {
    String path = SampleRuns.FIXTURES.resolve(input).toString();
    try (ParticleRun run = ParticleRun.open(path, ReadOptions.defaults().withReader(reader))) {
      assertThat(run.times()).containsExactly(0, 0.5, 1);
      assertThat(run.bodies()).hasSize(12).containsOnly(0);
      IntStream.range(0, 3).forEach(frame -> checkFrame(run, frame));
    }
  }

  static void checkFrame(ParticleRun run, int frame) {
    ParticleState state = run.read(frame, List.of(run.velocityName()));
    for (int i = 0; i < 12; i++) {
      float[] v = {i / 4f, -1, 0.5f};
      for (int a = 0; a < 3; a++) {
        assertThat(run.reference()[3 * i + a]).isEqualTo(Grids.index(i, a, new int[] {3, 2, 2}));
        assertThat(state.field(run.velocityName())[3 * i + a]).isEqualTo(v[a]);
        assertThat(state.displacement()[3 * i + a]).isCloseTo(0.5f * frame * v[a], within(0f));
      }
    }
  }
}
