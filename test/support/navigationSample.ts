/** A sound job with a little of everything that navigation and the formatter must understand. */
export const SAMPLE = `! # Lattice
call, file="strengths.str";
const ncell = 2;   ! cells
lq          = 0.5; ! length
mq: quadrupole, l=lq,
    apertype=circle, aperture={0.05};
place(idx, pos): macro = {
  q.idx: mq, k1:=kq.idx, at=pos;
};
ring: sequence, l=10*ncell;
  /* the first cell */
  start.mark : marker,  at= 0;
  qa         : mq,      at= 1, k1:=kq;
  exec, place(1, 12);
endsequence;
cell(first, second): line=(2*first, -(second, mq));

! ## Optics
beam, sequence=ring, pc=2;
use, sequence=ring, range=start.mark/#e;
count = 0;
while (count < 2 && lq > 0) {
  if (count == 0) { kq = kq + qa->l/100; }
  elseif (count >= 1) {
    print, text="a  b; c";
  } else { exec, place($count, 3); }
  count = count + 1;
}
create, table=scan, column=kq, count;
twiss, betx=1, bety=1;
fill, table=scan;
value, table(twiss, qa, betx), beam%ring->pc, table(scan, kq, 1);
`;

export const SAMPLE_FILES = { "job.madx": SAMPLE, "strengths.str": "kq = 0.01;\nkq.1 := -kq;\n" };
