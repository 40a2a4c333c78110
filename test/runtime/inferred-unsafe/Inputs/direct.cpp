void quiet(), noisy(int);
int main() {
  atomic { quiet(), noisy(0); }
}
