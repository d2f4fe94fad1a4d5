package audit

// numberSet holds object numbers in one bit each.
type numberSet []uint64

func (s *numberSet) add(n int64) {
	for int(n/64) >= len(*s) {
		*s = append(*s, 0)
	}
	(*s)[n/64] |= 1 << (n % 64)
}

func (s *numberSet) remove(n int64) {
	if s.has(n) {
		(*s)[n/64] &^= 1 << (n % 64)
	}
}

func (s *numberSet) has(n int64) bool { return int(n/64) < len(*s) && (*s)[n/64]&(1<<(n%64)) != 0 }

// numbersUpTo returns the numbers from 1 to last that keep accepts.
func numbersUpTo(last int64, keep func(int64) bool) (numbers []int64) {
	for n := int64(1); n <= last; n++ {
		if keep(n) {
			numbers = append(numbers, n)
		}
	}
	return numbers
}
