package org.onlydense.rom.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;

/** What can be checked of the GPU's path on a machine that has none. */
class DeviceTest {
  @Test
  void theProbePassesOnADeviceThatWorksAndExplainsAMissingOne() {
    assertThat(DeviceProbe.fault(Device.CPU)).isEmpty();
    assertThat(DeviceProbe.fault(Device.GPU).orElseThrow()).contains("finds no GPU");
  }

  @Test
  void aMissingLibdeviceIsExplained() {
    assertThat(DeviceProbe.explain("libdevice not found at ./libdevice.10.bc\n[[node]]"))
        .contains("xla_gpu_cuda_data_dir");
    assertThat(DeviceProbe.explain("out of memory\n[[node]]")).endsWith("out of memory");
  }

  @Test
  void aCardIsJudgedByItsCapabilityAndItsDriver() {
    List<Card> cards =
        Card.parse(
            """
            0, GPU-aa, 570.86.10, 5.2, Quadro M4000
            1, GPU-bb, 570.86.10, 6.0, Tesla P100
            2, GPU-cc, 570.86.10, 9.0, NVIDIA H100
            3, GPU-dd, 570.86.10, 12.0, NVIDIA GeForce RTX 5090
            4, GPU-ee, 470.57.02, Tesla K80
            Unable to determine the device handle for GPU 5
            """);
    assertThat(cards).hasSize(5);
    assertThat(Card.choose(cards, null)).contains(cards.get(1));
    assertThat(Card.choose(cards, "3,GPU-c,1")).contains(cards.get(2));
    assertThat(GpuBuild.cardFault(cards, "2")).isEmpty();
    assertThat(GpuBuild.cardFault(cards, "MIG-1f")).isEmpty();
    assertThat(GpuBuild.cardFault(cards, "0").orElseThrow()).contains("M4000", "5.2", "6.0 to 9.0");
    assertThat(GpuBuild.cardFault(cards, "3").orElseThrow()).contains("5090", "12.0");
    assertThat(GpuBuild.cardFault(cards, "4").orElseThrow()).contains("470", "525");
    assertThat(GpuBuild.cardFault(cards, "").orElseThrow()).contains("allows no GPU");
    assertThat(GpuBuild.cardFault(cards, "-1").orElseThrow()).contains("allows no GPU");
  }

  @Test
  void theBuildNeedsRoomUntilItIsUnpacked() {
    Path cache = Path.of("cache");
    assertThat(GpuBuild.roomFault(cache, 0, 900_000_000).orElseThrow())
        .contains("1.3 GB", "cache has 0.9 GB free");
    assertThat(GpuBuild.roomFault(cache, 0, 1_300_000_000)).isEmpty();
    assertThat(GpuBuild.roomFault(cache, 1_252_400_000, 0)).isEmpty();
  }

  @Test
  void autoFallsBackAndGpuIsRefused() {
    assertThat(Device.AUTO.resolve(Progress.SILENT)).isEqualTo(Device.CPU);
    assertThatThrownBy(() -> Device.GPU.resolve(Progress.SILENT))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("not installed");
  }

  @Test
  void theCpuSeesNoGpuAndAFitOnlyTheFirstThatItMayUse() {
    Map<String, String> job = Map.of(GpuSettings.VISIBLE, "3,5");
    assertThat(GpuSettings.of(Device.CPU, job)).containsEntry(GpuSettings.VISIBLE, "-1");
    assertThat(GpuSettings.of(Device.GPU, job))
        .containsEntry(GpuSettings.VISIBLE, "3")
        .containsEntry("NVIDIA_TF32_OVERRIDE", "0")
        .containsEntry("TF_DETERMINISTIC_OPS", "1");
    assertThat(GpuSettings.of(Device.GPU, Map.of(GpuSettings.VISIBLE, "")))
        .containsEntry(GpuSettings.VISIBLE, "");
  }
}
