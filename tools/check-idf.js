// node tools/check-idf.js [FOLDER] compiles our ESP32 C against the headers of the ESP-IDF in IDF_PATH.
// FOLDER stands in for native/esp32. docs/esp32.md says what this does and does not prove.
import fs from "node:fs";
import path from "node:path";
import { filesIn, inPackage, readText, withScratch } from "../dist/node/build/files.js";
import { runTool } from "../dist/node/build/tool.js";

/** `number` is the value that Moddable gives the macro ESP32. It has no target for the C2, which has no AES or RTC memory. */
const CHIPS = [
  { name: "esp32", arch: "xtensa", number: 1, aes: true, rtc: true, wifi: true },
  { name: "esp32s2", arch: "xtensa", number: 2, aes: true, rtc: true, wifi: true },
  { name: "esp32s3", arch: "xtensa", number: 3, aes: true, rtc: true, wifi: true },
  { name: "esp32c3", arch: "riscv", number: 4, aes: true, rtc: true, wifi: true },
  { name: "esp32c6", arch: "riscv", number: 5, aes: true, rtc: true, wifi: true },
  { name: "esp32h2", arch: "riscv", number: 6, aes: true, rtc: true },
  { name: "esp32c2", arch: "riscv", number: 4, aes: false, rtc: false },
];

/** For when MODDABLE is not set: the part of its include path that our files need. */
const KNOWN_PATH = [
  "",
  "bootloader_support/include",
  "esp_common/include",
  "esp_hw_support/include",
  "esp_libc/platform_include",
  "esp_rom/include",
  "esp_rom/$(ESP32_SUBCLASS)/include",
  "esp_rom/$(ESP32_SUBCLASS)/include/$(ESP32_SUBCLASS)",
  "esp_system/include",
  "$(ESP_ARCH)/include",
  "$(ESP_ARCH)/$(ESP32_SUBCLASS)/include",
  "freertos/config/include",
  "freertos/config/include/freertos",
  "freertos/config/$(ESP_ARCH)/include",
  "freertos/FreeRTOS-Kernel/include",
  "freertos/FreeRTOS-Kernel/portable/$(ESP_ARCH)/include",
  "freertos/FreeRTOS-Kernel/portable/$(ESP_ARCH)/include/freertos",
  "freertos/esp_additions/include",
  "hal/$(ESP32_SUBCLASS)/include",
  "hal/include",
  "hal/platform_port/include",
  "heap/include",
  "log/include",
  "soc/$(ESP32_SUBCLASS)/include",
  "soc/$(ESP32_SUBCLASS)/register",
  "soc/include",
];

/** For each of our mote_idf_*.h: IDF's own headers for what it declares, where they are, and equal constants. */
const DECLARED = {
  "mote_idf_aes.h": {
    appliesTo: (chip) => chip.aes,
    headers: ["aes/esp_aes.h", "hal/aes_hal.h", "esp_aes_internal.h"],
    folders: [
      "mbedtls/port/include",
      "mbedtls/port/aes/include",
      "esp_hal_security/include",
      "esp_hal_security/$(ESP32_SUBCLASS)/include",
      "esp_hal_dma/include",
      "esp_hal_dma/$(ESP32_SUBCLASS)/include",
    ],
    constants: { MOTE_IDF_ENCRYPT: "ESP_AES_ENCRYPT", MOTE_IDF_DECRYPT: "ESP_AES_DECRYPT" },
  },
};

const GCC = {
  command: "riscv64-unknown-elf-gcc",
  advice: "On Debian: apt-get install gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf",
};
const NM = { ...GCC, command: "riscv64-unknown-elf-nm" };
const FLAGS = [
  ...[
    "-march=rv32imc",
    "-mabi=ilp32",
    "--specs=picolibc.specs",
    "-std=gnu17",
    "-Os",
    "-fno-inline-functions",
  ],
  ...["-DBOOTLOADER_BUILD=1", "-DESP_PLATFORM", "-D__ets__", "-Wall", "-Wextra", "-Werror"],
];

const { IDF_PATH, MODDABLE } = process.env;

function moddablePath() {
  const makefile = readText(path.join(MODDABLE, "tools/mcconfig/make.esp32.mk"));
  const lists = makefile.replaceAll("\\\n", " ").match(/^(DRIVER_DIRS|INC_DIRS) \+?=.*/gm) ?? [];
  return [...lists.join(" ").matchAll(/\$\(IDF_PATH\)\/components\/?(\S*)/g)].map(([, folder]) => folder);
}

const inIdf = (chip, folder) =>
  path.join(
    IDF_PATH,
    "components",
    folder.replace(/\$\(ESP32(_BT)?_SUBCLASS\)/g, chip.name).replaceAll("$(ESP_ARCH)", chip.arch),
  );

const capabilitiesOf = (chip) => readText(inIdf(chip, `soc/${chip.name}/include/soc/soc_caps.h`));

/** IDF's build would write sdkconfig.h. These are its defaults for the options that the headers need. */
function baseOptions(chip) {
  const rtcMemory = capabilitiesOf(chip).match(/(?<=^#define )SOC_RTC_(FAST|SLOW)_MEM_SUPPORTED\b/gm) ?? [];
  return {
    ...Object.fromEntries(rtcMemory.map((name) => [name, 1])),
    IDF_TARGET: `"${chip.name}"`,
    [`IDF_TARGET_${chip.name.toUpperCase()}`]: 1,
    [`IDF_TARGET_ARCH_${chip.arch.toUpperCase()}`]: 1,
    LIBC_PICOLIBC: 1,
    FREERTOS_HZ: 1000,
    FREERTOS_NUMBER_OF_CORES: 1,
    FREERTOS_MAX_TASK_NAME_LEN: 16,
    FREERTOS_IDLE_TASK_STACKSIZE: 1536,
    FREERTOS_TASK_NOTIFICATION_ARRAY_ENTRIES: 1,
    FREERTOS_THREAD_LOCAL_STORAGE_POINTERS: 1,
    MMU_PAGE_SIZE: 0x10000,
  };
}

function* configurationsOf(chip) {
  const stock = chip.aes ? { MBEDTLS_HARDWARE_AES: 1 } : {};
  yield ["stock", stock];
  if (!chip.aes) return;
  yield ["no hardware AES, a task watchdog", { ESP_TASK_WDT_EN: 1 }];
  if (capabilitiesOf(chip).includes("SOC_AES_SUPPORT_PSEUDO_ROUND_FUNCTION")) {
    const option = "MBEDTLS_AES_USE_PSEUDO_ROUND_FUNC";
    yield ["pseudo-rounds", { ...stock, [option]: 1, [`${option}_STRENGTH`]: 1 }];
  }
}

/** C refuses a second declaration that differs. Naming each function first shows that IDF has the first. */
function comparisonCode(header) {
  const { headers, constants } = DECLARED[path.basename(header)];
  const uses = readText(header)
    .replace(/\/\*[^]*?\*\//g, "")
    .split("\n")
    .flatMap((line) => {
      const name = /^\w[^(]*?(\w+)\(/.exec(line)?.[1];
      if (name) return [`typedef __typeof__(${name}) idf_${name};`];
      return /^#\s*(if|else|endif)/.test(line) ? [line] : [];
    });
  return [
    ...["sdkconfig.h", ...headers].map((name) => `#include "${name}"`),
    ...uses,
    `#include "${header}"`,
    ...Object.entries(constants).map(
      ([ours, idf]) => `_Static_assert(${ours} == ${idf}, "${ours} differs");`,
    ),
    "",
  ].join("\n");
}

async function check(folder, chip, options, scratch) {
  const defines = Object.entries({ ...baseOptions(chip), ...options });
  fs.writeFileSync(
    path.join(scratch, "sdkconfig.h"),
    defines.map(([name, value]) => `#define CONFIG_${name} ${value}\n`).join(""),
  );
  // As system folders, so that only our own code is held to -Wextra. IDF's libc must precede the compiler's.
  const include = (folders) =>
    folders.flatMap((name) => [name.startsWith("esp_libc/") ? "-I" : "-isystem", inIdf(chip, name)]);
  const flags = [
    ...include(MODDABLE ? moddablePath() : KNOWN_PATH),
    ...FLAGS,
    ...(chip.arch === "xtensa" ? ["-U__riscv", "-D__XTENSA__"] : []),
    `-DESP32=${chip.number}`,
    `-I${scratch}`,
  ];
  const sources = [...filesIn(folder, ".c"), inPackage("hosttest/board/mote_board_esp32.c")];
  await runTool(GCC, [...flags, "-c", ...sources], { cwd: scratch });

  // The example's deep sleep, whose headers are many. Two lines stand in for the SDK's xsmc.h.
  if (MODDABLE && chip.wifi) {
    const xsmc = "typedef struct machine xsMachine;\nint f(xsMachine *, int);\n";
    fs.writeFileSync(path.join(scratch, "xsmc.h"), xsmc);
    const macros = ["-DxsArg(index)=index", "-DxsmcToInteger(slot)=f(the,slot)"];
    await runTool(GCC, [...flags, ...macros, "-fsyntax-only", inPackage("examples/sensor/sleep.c")]);
  }

  // A misspelt option would compile too, and quietly give the portable AES.
  const { stdout } = await runTool(NM, ["-u", "mote_esp32_aes.o"], { cwd: scratch });
  for (const [name, option] of [
    ["aes_hal_transform_block", "MBEDTLS_HARDWARE_AES"],
    ["esp_aes_enable_pseudo_rounds", "MBEDTLS_AES_USE_PSEUDO_ROUND_FUNC"],
  ]) {
    if (stdout.includes(name) !== option in options) throw new Error(`${name} does not follow ${option}`);
  }

  // In any other section, RtcStore would compile too, and forget at each sleep or outlive a crash.
  const symbols = await runTool(NM, ["--format=sysv", "mote_esp32_rtc.o"], { cwd: scratch });
  if (/^memory .*\|\.rtc\.data\b/m.test(symbols.stdout) !== chip.rtc)
    throw new Error("RtcStore's memory is not in .rtc.data");

  for (const header of filesIn(folder, ".h").filter((file) => path.basename(file).startsWith("mote_idf_"))) {
    const declared = DECLARED[path.basename(header)];
    if (!declared) throw new Error(`${header} has no entry in DECLARED`);
    if (!declared.appliesTo(chip)) continue;
    fs.writeFileSync(path.join(scratch, "compare.c"), comparisonCode(header));
    await runTool(GCC, [...flags, ...include(declared.folders), "-fsyntax-only", "compare.c"], {
      cwd: scratch,
    });
  }
}

if (!IDF_PATH || !fs.existsSync(path.join(IDF_PATH, "components"))) {
  console.error("IDF_PATH must name a copy of ESP-IDF v6.0");
  process.exit(1);
}
const folder = path.resolve(process.argv[2] ?? inPackage("native/esp32"));
console.log(`include path: ${MODDABLE ? "the SDK's" : "our part of the SDK's, as MODDABLE is not set"}`);
for (const chip of CHIPS) {
  for (const [name, options] of configurationsOf(chip)) {
    try {
      await withScratch((scratch) => check(folder, chip, options, scratch));
      console.log(`ok ${chip.name}: ${name}`);
    } catch (error) {
      console.error(`FAILED ${chip.name}: ${name}\n${error.message}`);
      process.exit(1);
    }
  }
}
