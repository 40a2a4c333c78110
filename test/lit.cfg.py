# Run one test with: build/bin/lit -v build/test/FOLDER/NAME
import os
import platform
import shlex

import lit.formats

config.name = "tmlower"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".test", ".c", ".cpp", ".ll", ".litmus"]
config.excludes = ["unit", "Inputs"]
config.test_source_root = os.path.join(config.source_root, "test")
config.test_exec_root = os.path.join(config.build_root, "test")

config.environment["PATH"] = os.pathsep.join([
    os.path.join(config.build_root, "bin"),
    os.path.join(config.test_source_root, "Inputs"),
    os.path.join(config.test_source_root, "runtime", "Inputs"),
    config.llvm_tools,
    os.environ["PATH"],
])

# What ccache needs to find the main build's objects.
for_ccache = [shlex.quote(f"{name}={value}") for name, value in os.environ.items()
              if name in ("HOME", "XDG_CACHE_HOME", "CCACHE_DIR")]
config.substitutions.append(("%{with-main-cache}", " ".join(["env", *for_ccache])))

shared = os.path.join(os.path.dirname(config.source_root), "shared")
if os.path.isdir(os.path.join(shared, "litmus")):
    config.available_features.add("public-litmus-tests")

config.available_features.add("clang-" + config.clang)
# The folder of a build for the other Clang.
beside = os.environ.get("BESIDE")
if beside:
    config.available_features.add("two-clangs")
    beside = os.path.join(config.source_root, beside)
    # That may be the only one with a checker.
    config.environment["PATH"] += os.pathsep + os.path.join(beside, "bin")
    config.substitutions += [
        ("%{other-build}", beside),
        ("%{other-cxx}", os.path.join(beside, "bin", "tmlower-c++")),
    ]

config.substitutions += [
    ("%{clang}", config.clang),
    ("%{root}", config.source_root),
    ("%{build}", config.build_root),
    ("%{plugin}", os.path.join(config.build_root, "lib", "tmlower.so")),
    ("%{public-litmus-tests}", os.path.join(shared, "litmus")),
]

config.substitutions += [
    ("%{cxx}", "clang++ -fplugin=" + os.path.join(config.build_root, "lib", "tmlower.so")),
    ("%{cc}", "clang -fplugin=" + os.path.join(config.build_root, "lib", "tmlower.so")),
    ("%{infer}", "-fplugin-arg-tmlower-infer"),
    ("%{claim-holds}", "tmcheck run %s | grep -x Ok"),
    ("%{refused}", "exits 2 tmcheck run %s 2>&1 | FileCheck %s"),
    ("%{clones}", "llvm-extract -S --rfunc=^__tmlower_clone"),
    ("%{no-other-barrier}", "--implicit-check-not='@__tmlower_{{read|write|move|fill|load[0-9]+|store[0-9]+|will_read|will_write}}.v{{[0-9]+}}(ptr %'"),
    ("%{lower}", "opt -S -passes=tmlower -load-pass-plugin=" + os.path.join(config.build_root, "lib", "tmlower.so")),
]

if platform.machine() == "x86_64":
    config.available_features.add("x86-host")
