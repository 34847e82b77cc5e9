# SPDX-License-Identifier: LGPL-2.1-or-later
# The parts of the kernels, which orc.c chains.
# None may have over eight arrays: see tests/check/elements/deltaconvert/orc.c.

# ORC has no multiplication that takes more than eight bytes at once. So rows are
# read as words, of two bytes each. The words are summed, and so are their high
# bytes, and the difference leaves the sum of the low bytes. Sums may wrap on the
# way, but not at the end.

# Three to six weighted rows and a constant.
.function slcd_orc_sum3
.dest 2 low align 16 gint16
.dest 2 high align 16 gint16
.source 2 row0 guint8
.source 2 row1 guint8
.source 2 row2 guint8
.param 2 weight0
.param 2 weight1
.param 2 weight2
.param 2 start
.temp 2 word
.temp 2 byte
.temp 2 words
.temp 2 bytes

loadw word, row0
shruw byte, word, 8
mullw words, word, weight0
mullw bytes, byte, weight0
loadw word, row1
shruw byte, word, 8
mullw word, word, weight1
mullw byte, byte, weight1
addw words, words, word
addw bytes, bytes, byte
loadw word, row2
shruw byte, word, 8
mullw word, word, weight2
mullw byte, byte, weight2
addw words, words, word
addw bytes, bytes, byte
shlw byte, bytes, 8
subw words, words, byte
addw low, words, start
addw high, bytes, start

.function slcd_orc_sum4
.dest 2 low align 16 gint16
.dest 2 high align 16 gint16
.source 2 row0 guint8
.source 2 row1 guint8
.source 2 row2 guint8
.source 2 row3 guint8
.param 2 weight0
.param 2 weight1
.param 2 weight2
.param 2 weight3
.param 2 start
.temp 2 word
.temp 2 byte
.temp 2 words
.temp 2 bytes

loadw word, row0
shruw byte, word, 8
mullw words, word, weight0
mullw bytes, byte, weight0
loadw word, row1
shruw byte, word, 8
mullw word, word, weight1
mullw byte, byte, weight1
addw words, words, word
addw bytes, bytes, byte
loadw word, row2
shruw byte, word, 8
mullw word, word, weight2
mullw byte, byte, weight2
addw words, words, word
addw bytes, bytes, byte
loadw word, row3
shruw byte, word, 8
mullw word, word, weight3
mullw byte, byte, weight3
addw words, words, word
addw bytes, bytes, byte
shlw byte, bytes, 8
subw words, words, byte
addw low, words, start
addw high, bytes, start

.function slcd_orc_sum5
.dest 2 low align 16 gint16
.dest 2 high align 16 gint16
.source 2 row0 guint8
.source 2 row1 guint8
.source 2 row2 guint8
.source 2 row3 guint8
.source 2 row4 guint8
.param 2 weight0
.param 2 weight1
.param 2 weight2
.param 2 weight3
.param 2 weight4
.param 2 start
.temp 2 word
.temp 2 byte
.temp 2 words
.temp 2 bytes

loadw word, row0
shruw byte, word, 8
mullw words, word, weight0
mullw bytes, byte, weight0
loadw word, row1
shruw byte, word, 8
mullw word, word, weight1
mullw byte, byte, weight1
addw words, words, word
addw bytes, bytes, byte
loadw word, row2
shruw byte, word, 8
mullw word, word, weight2
mullw byte, byte, weight2
addw words, words, word
addw bytes, bytes, byte
loadw word, row3
shruw byte, word, 8
mullw word, word, weight3
mullw byte, byte, weight3
addw words, words, word
addw bytes, bytes, byte
loadw word, row4
shruw byte, word, 8
mullw word, word, weight4
mullw byte, byte, weight4
addw words, words, word
addw bytes, bytes, byte
shlw byte, bytes, 8
subw words, words, byte
addw low, words, start
addw high, bytes, start

.function slcd_orc_sum6
.dest 2 low align 16 gint16
.dest 2 high align 16 gint16
.source 2 row0 guint8
.source 2 row1 guint8
.source 2 row2 guint8
.source 2 row3 guint8
.source 2 row4 guint8
.source 2 row5 guint8
.param 2 weight0
.param 2 weight1
.param 2 weight2
.param 2 weight3
.param 2 weight4
.param 2 weight5
.param 2 start
.temp 2 word
.temp 2 byte
.temp 2 words
.temp 2 bytes

loadw word, row0
shruw byte, word, 8
mullw words, word, weight0
mullw bytes, byte, weight0
loadw word, row1
shruw byte, word, 8
mullw word, word, weight1
mullw byte, byte, weight1
addw words, words, word
addw bytes, bytes, byte
loadw word, row2
shruw byte, word, 8
mullw word, word, weight2
mullw byte, byte, weight2
addw words, words, word
addw bytes, bytes, byte
loadw word, row3
shruw byte, word, 8
mullw word, word, weight3
mullw byte, byte, weight3
addw words, words, word
addw bytes, bytes, byte
loadw word, row4
shruw byte, word, 8
mullw word, word, weight4
mullw byte, byte, weight4
addw words, words, word
addw bytes, bytes, byte
loadw word, row5
shruw byte, word, 8
mullw word, word, weight5
mullw byte, byte, weight5
addw words, words, word
addw bytes, bytes, byte
shlw byte, bytes, 8
subw words, words, byte
addw low, words, start
addw high, bytes, start

# Four more rows.
.function slcd_orc_add4
.dest 2 low align 16 gint16
.dest 2 high align 16 gint16
.source 2 row0 guint8
.source 2 row1 guint8
.source 2 row2 guint8
.source 2 row3 guint8
.param 2 weight0
.param 2 weight1
.param 2 weight2
.param 2 weight3
.temp 2 word
.temp 2 byte
.temp 2 words
.temp 2 bytes

loadw word, row0
shruw byte, word, 8
mullw words, word, weight0
mullw bytes, byte, weight0
loadw word, row1
shruw byte, word, 8
mullw word, word, weight1
mullw byte, byte, weight1
addw words, words, word
addw bytes, bytes, byte
loadw word, row2
shruw byte, word, 8
mullw word, word, weight2
mullw byte, byte, weight2
addw words, words, word
addw bytes, bytes, byte
loadw word, row3
shruw byte, word, 8
mullw word, word, weight3
mullw byte, byte, weight3
addw words, words, word
addw bytes, bytes, byte
shlw byte, bytes, 8
subw words, words, byte
addw low, words, low
addw high, bytes, high

# The last four rows of a blend, whose sums are centred on 0.
.function slcd_orc_finish4
.dest 2 line guint8
.source 2 low gint16
.source 2 high gint16
.source 2 row0 guint8
.source 2 row1 guint8
.source 2 row2 guint8
.source 2 row3 guint8
.param 2 weight0
.param 2 weight1
.param 2 weight2
.param 2 weight3
.param 2 shift
.temp 2 word
.temp 2 byte
.temp 2 words
.temp 2 bytes
.temp 1 first
.temp 1 second

loadw word, row0
shruw byte, word, 8
mullw words, word, weight0
mullw bytes, byte, weight0
loadw word, row1
shruw byte, word, 8
mullw word, word, weight1
mullw byte, byte, weight1
addw words, words, word
addw bytes, bytes, byte
loadw word, row2
shruw byte, word, 8
mullw word, word, weight2
mullw byte, byte, weight2
addw words, words, word
addw bytes, bytes, byte
loadw word, row3
shruw byte, word, 8
mullw word, word, weight3
mullw byte, byte, weight3
addw words, words, word
addw bytes, bytes, byte
shlw byte, bytes, 8
subw words, words, byte
addw words, words, low
addw bytes, bytes, high
shrsw words, words, shift
shrsw bytes, bytes, shift
convssswb first, words
convssswb second, bytes
mergebw word, first, second
xorw line, word, 0x8080

# A whole blend of four rows.
.function slcd_orc_blend4
.dest 2 line guint8
.source 2 row0 guint8
.source 2 row1 guint8
.source 2 row2 guint8
.source 2 row3 guint8
.param 2 weight0
.param 2 weight1
.param 2 weight2
.param 2 weight3
.param 2 start
.param 2 shift
.temp 2 word
.temp 2 byte
.temp 2 words
.temp 2 bytes
.temp 1 first
.temp 1 second

loadw word, row0
shruw byte, word, 8
mullw words, word, weight0
mullw bytes, byte, weight0
loadw word, row1
shruw byte, word, 8
mullw word, word, weight1
mullw byte, byte, weight1
addw words, words, word
addw bytes, bytes, byte
loadw word, row2
shruw byte, word, 8
mullw word, word, weight2
mullw byte, byte, weight2
addw words, words, word
addw bytes, bytes, byte
loadw word, row3
shruw byte, word, 8
mullw word, word, weight3
mullw byte, byte, weight3
addw words, words, word
addw bytes, bytes, byte
shlw byte, bytes, 8
subw words, words, byte
addw words, words, start
addw bytes, bytes, start
shrsw words, words, shift
shrsw bytes, bytes, shift
convssswb first, words
convssswb second, bytes
mergebw word, first, second
xorw line, word, 0x8080

# Two more rows with fine weights.
.function slcd_orc_add2_fine
.dest 4 sum gint32
.source 1 row0 guint8
.source 1 row1 guint8
.param 2 weight0
.param 2 weight1
.temp 2 word
.temp 4 term
.temp 4 total

convubw word, row0
mulswl term, word, weight0
addl total, term, sum
convubw word, row1
mulswl term, word, weight1
addl sum, total, term

# The shift is SLCD_FINE_SHIFT.
.function slcd_orc_finish_fine
.dest 1 line guint8
.source 4 sum gint32
.temp 4 total
.temp 2 word

addl total, sum, 8192
shrsl total, total, 14
convssslw word, total
convsuswb line, word

# Dots from one, two or three terms. A variable of 32 bits would halve the lanes,
# so the total is kept in two words. The low one has its top bit flipped, which
# lets a signed comparison find its carry. The shift is SLCD_GATHER_SHIFT - 16.
.function slcd_orc_mix1
.dest 1 dot align 16 guint8
.source 2 sum0 align 16 gint16
.param 2 gain0
.param 2 bias_high
.param 2 bias_low
.temp 2 sum
.temp 2 part
.temp 2 carry
.temp 2 high
.temp 2 low

loadw sum, sum0
mulhsw part, sum, gain0
addw high, part, bias_high
mullw part, sum, gain0
addw low, part, bias_low
cmpgtsw carry, bias_low, low
subw high, high, carry
shrsw high, high, 3
convsuswb dot, high

.function slcd_orc_mix2
.dest 1 dot align 16 guint8
.source 2 sum0 align 16 gint16
.source 2 sum1 align 16 gint16
.param 2 gain0
.param 2 gain1
.param 2 bias_high
.param 2 bias_low
.temp 2 sum
.temp 2 part
.temp 2 carry
.temp 2 high
.temp 2 low

loadw sum, sum0
mulhsw part, sum, gain0
addw high, part, bias_high
mullw part, sum, gain0
addw low, part, bias_low
cmpgtsw carry, bias_low, low
subw high, high, carry
loadw sum, sum1
mulhsw part, sum, gain1
addw high, high, part
mullw part, sum, gain1
addw part, part, low
cmpgtsw carry, low, part
subw high, high, carry
shrsw high, high, 3
convsuswb dot, high

.function slcd_orc_mix3
.dest 1 dot align 16 guint8
.source 2 sum0 align 16 gint16
.source 2 sum1 align 16 gint16
.source 2 sum2 align 16 gint16
.param 2 gain0
.param 2 gain1
.param 2 gain2
.param 2 bias_high
.param 2 bias_low
.temp 2 sum
.temp 2 part
.temp 2 carry
.temp 2 high
.temp 2 low

loadw sum, sum0
mulhsw part, sum, gain0
addw high, part, bias_high
mullw part, sum, gain0
addw low, part, bias_low
cmpgtsw carry, bias_low, low
subw high, high, carry
loadw sum, sum1
mulhsw part, sum, gain1
addw high, high, part
mullw part, sum, gain1
addw part, part, low
cmpgtsw carry, low, part
copyw low, part
subw high, high, carry
loadw sum, sum2
mulhsw part, sum, gain2
addw high, high, part
mullw part, sum, gain2
addw part, part, low
cmpgtsw carry, low, part
subw high, high, carry
shrsw high, high, 3
convsuswb dot, high

# A level is a DAC code in the top bits of a word, with a fraction below it.
# The mask is 0 on a positive line, and the top code on a negative one.
.function slcd_orc_quantise_words
.dest 2 codes guint16
.source 2 levels guint16
.source 2 dither guint16
.param 2 shift
.param 2 mask
.temp 2 level
addusw level, levels, dither
shruw level, level, shift
xorw codes, level, mask

.function slcd_orc_quantise_bytes
.dest 1 codes guint8
.source 2 levels guint16
.source 2 dither guint16
.param 1 mask
.temp 2 level
.temp 1 code
addusw level, levels, dither
convhwb code, level
xorb codes, code, mask
