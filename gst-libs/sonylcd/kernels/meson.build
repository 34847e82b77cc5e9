orc_programs += {'kernelsorc': 'kernels'}
lib_sources += files('orc.c')

kernel_args = ['-DSLCD_HAVE_ORC_PROGRAMS']
# Each operation on floats is then one instruction, rounded alike in every set.
plain_floats = cc.get_supported_arguments('-fno-math-errno',
  '-fno-trapping-math', '-fexcess-precision=standard')

# Each is built with its own flags, and called only where the processor has it.
cpu = host_machine.cpu_family()
simd = {}
simd_sources = {'avx2': ['avx2.c'], 'neon': ['neon.c']}
if cpu in ['x86', 'x86_64'] and cc.has_argument('-mavx2')
  # GCC would put off a loop's additions until it runs out of registers.
  simd = {'avx2': ['-mavx2', cc.get_supported_arguments('-fno-tree-reassoc')]}
elif cpu == 'aarch64'
  simd = {'neon': []}
elif cpu == 'arm' and host_machine.system() == 'linux'
  neon_flags = ['-march=armv7-a', '-mfpu=neon']
  if cc.compiles('#include <arm_neon.h>', args: neon_flags, name: 'NEON')
    simd = {'neon': neon_flags}
  endif
endif
foreach name, flags : simd
  kernel_args += '-DSLCD_HAVE_' + name.to_upper()
  lib_parts += static_library('kernels-' + name, simd_sources[name],
    'encode-' + name + '.c', 'gamut-' + name + '.c', 'guard-' + name + '.c',
    'light-' + name + '.c', 'refine-' + name + '.c', 'tone-' + name + '.c',
    'motion-' + name + '.c', 'scale-' + name + '.c', 'warp-' + name + '.c',
    c_args: flags + plain_floats,
    gnu_symbol_visibility: 'hidden',
    pic: true)
endforeach

# The C kernels are the fallback too, so let the compiler vectorise them.
lib_parts += static_library('kernels', 'c.c', 'choose.c', 'refine-c.c',
  'encode-c.c', 'gamut-c.c', 'guard-c.c', 'light-c.c',
  'motion-c.c', 'scale-c.c', 'tone-c.c', 'warp-c.c',
  c_args: kernel_args + plain_floats + cc.get_supported_arguments(
    '-ftree-vectorize', '-fvect-cost-model=dynamic'),
  gnu_symbol_visibility: 'hidden',
  pic: true)
